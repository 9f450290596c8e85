// The parameters by menu, with their live or their offline values.

import { get, path } from "../api.js";
import { count, empty, fill, h, notice, table } from "../dom.js";
import { Pager } from "../pager.js";
import { buttonFor } from "../session.js";
import { Catalog } from "./catalog.js";
import { MenuTree } from "./menus.js";
import { resumeMethod, startMethod } from "./method.js";
import { ParameterRow } from "./row.js";

const TYPING = 200;

export default async function parameters({ name, route, query, signal, watch }) {
  let catalog, side, menu, typing;
  let rows = new Map();
  const pager = new Pager(50, draw);
  const [menus, heading, list, hint] = [new MenuTree(choose), h("h2"), h("div.parameters"), h("div")];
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
    fill(hint, side === "offline" && notice("plain", "These values are stored on the server. They reach the device only when you write them to it, under Compare."));
    open(catalog.menu(menu?.name ?? query.get("menu")));
  }

  function choose(wanted) {
    search.value = "";
    if (wanted.name) history.replaceState(null, "", path`#/device/${name}/parameters?menu=${wanted.name}`);
    open(wanted);
  }

  function open(wanted) {
    menu = wanted;
    menus.show(catalog.menus, search.value.trim() ? null : menu);
    pager.rewind();
    draw();
  }

  function draw() {
    const found = search.value.trim() && catalog.search(search.value);
    const entries = pager.slice(found || catalog.entriesOf(menu));
    heading.textContent = found ? count(found.length, "search result") : menu.label || menu.name;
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
  return h("div.split", menus.element, h("section", tools, hint, list, pager.element));
}
