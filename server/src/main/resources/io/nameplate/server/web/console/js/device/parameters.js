// The parameters by menu, with their live or their offline values.

import { get, path } from "../api.js";
import { empty, fill, h, matches, notice, table } from "../dom.js";
import { Pager } from "../pager.js";
import { buttonFor } from "../session.js";
import { Catalog } from "./catalog.js";
import { resumeMethod, startMethod } from "./method.js";
import { ParameterRow } from "./row.js";

const TYPING = 200;

/** A search also narrows a list of more menus than this. */
const MANY = 20;

export default async function parameters({ name, route, query, signal, watch }) {
  let catalog, side, menu, typing;
  let rows = new Map();
  const pager = new Pager(50, draw);
  const [menus, heading, list, hint] = [h("nav.menus", { "aria-label": "Menus" }), h("h2"), h("div.parameters"), h("div")];
  const search = h("input", { type: "search", placeholder: "Search all parameters", "aria-label": "Search all parameters" });
  search.oninput = () => {
    clearTimeout(typing);
    typing = setTimeout(() => open(menu), TYPING);
  };
  const sides = ["online", "offline"].map((id) =>
    h("button", { value: id, onclick: () => load(id).catch((failure) => fill(hint, notice("bad", failure.message))) }, id === "online" ? "Online" : "Offline"),
  );

  async function load(wanted) {
    catalog = new Catalog(await get(`${route}/parameters`, { side: wanted }));
    side = wanted;
    sides.forEach((button) => (button.ariaPressed = button.value === side));
    fill(hint, side === "offline" && notice("plain", "These values are stored on the server. They reach the device only by a download, under Compare."));
    open(catalog.menu(menu?.name ?? query.get("menu")));
  }

  function choose(wanted) {
    search.value = "";
    if (wanted.name) history.replaceState(null, "", path`#/device/${name}/parameters?menu=${wanted.name}`);
    open(wanted);
  }

  function open(wanted) {
    const focused = menus.contains(document.activeElement);
    menu = wanted;
    fill(menus, tree(catalog.menus));
    if (focused) menus.querySelector("[aria-current]")?.focus();
    pager.rewind();
    draw();
  }

  function tree(level) {
    const button = (each) => h("button", { onclick: () => choose(each), "aria-current": each === menu && !search.value && "true" }, each.label || each.name);
    const found = (each) => matches(search.value, each.label) || each.menus.some(found);
    return h("ul", (level.length > MANY && level.some(found) ? level.filter(found) : level).map((each) => h("li", button(each), each.menus.length > 0 && tree(each.menus))));
  }

  function draw() {
    const entries = pager.slice(search.value.trim() ? catalog.search(search.value) : catalog.entriesOf(menu));
    heading.textContent = search.value.trim() ? "Search results" : menu.label || menu.name;
    rows = new Map();
    const lines = entries.flatMap(line);
    fill(list, lines.length ? table(["Parameter", "Value", "Quality", "Trend", ""], lines) : empty("No parameters to show"));
    const all = () => [...rows.values()].flat();
    watch(
      { name: [...rows.keys()], side },
      {
        parameters: (changed) => changed.forEach((each) => rows.get(each.name).forEach((row) => row.describe(each))),
        values: (changed) => changed.forEach((each) => rows.get(each.name).forEach((row) => row.show(each))),
        tick: () => all().forEach((row) => row.tick()),
        lost: () => all().forEach((row) => row.lose()),
      },
    );
  }

  function line({ heading: text, method, parameter, label }) {
    if (text) return h("tr.heading", h("th", { colspan: 5, scope: "colgroup" }, text));
    if (method) {
      const run = buttonFor("OPERATOR", "Run", () => startMethod(name, route, method));
      run.ariaLabel = `Run ${method.label || method.name}`;
      return h("tr", h("th", { scope: "row" }, method.label || method.name), h("td.muted", { colspan: 3 }, method.help), h("td.actions", run));
    }
    const members = catalog.membersOf(parameter.name);
    const showMembers = members.length > 0 && (() => choose({ label, parameters: members, methods: [], menus: [] }));
    const row = new ParameterRow({ device: name, route, side, parameter, label, showMembers });
    rows.set(parameter.name, [...(rows.get(parameter.name) ?? []), row]);
    return row.elements;
  }

  await load("online");
  resumeMethod(route, signal);
  const tools = h("div.toolbar", heading, search, h("div.switch", { role: "group", "aria-label": "Values" }, sides));
  return h("div.split", menus, h("section", tools, hint, list, pager.element));
}
