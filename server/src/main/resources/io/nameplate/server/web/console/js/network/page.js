// @ts-check
// The network as its devices tell of it: pictures by group, or one table.

import { follow, get, post } from "../api.js";
import { count, empty, fill, h, matches, notice, table, tag, time } from "../dom.js";
import { deviceLink } from "../health.js";
import { Pager } from "../pager.js";
import { groupsOf, networkOf } from "./groups.js";
import { neighboursOf, picture, troubles } from "./picture.js";

/** @typedef {import("./groups.js").Node} Node */
/** @typedef {{running: boolean, done: number, total: number}} Progress */

const MAX_NEIGHBOURS = 6;

/** @param {Node} node */
const nameOf = (node) => (node.kind === "OTHER" ? [node.name, h("small", "Switch or other neighbour")] : deviceLink(node.name));

/** @param {import("./groups.js").Flaw} flaw */
const flawOf = ({ trouble, text }) => [tag(trouble === "PORT_ERRORS" ? "doubt" : "bad", troubles[trouble].words), " ", text];

/** @param {{signal: AbortSignal}} page */
export default async function network({ signal }) {
  const [status, summary, content] = [h("div"), h("span.muted"), h("div")];
  const search = /** @type {HTMLInputElement} */ (h("input", { type: "search", placeholder: "Name, area or address", "aria-label": "Search", oninput: refilter }));
  const troubled = /** @type {HTMLInputElement} */ (h("input", { type: "checkbox", onchange: refilter }));
  const start = h("button.primary", { type: "button", onclick: () => survey(post) }, "Read the network again");
  const forms = ["Picture", "Table"].map((name) => h("button", { type: "button", onclick: () => ((form = name), refilter()) }, name));
  const [groupPages, rowPages] = [new Pager(5, draw), new Pager(50, draw)];
  const [pictures, rows] = [h("div"), h("div")];
  let form = "Picture";
  let net = networkOf([], []);
  let groups = groupsOf(net);
  let busy = false;

  function refilter() {
    groupPages.rewind();
    rowPages.rewind();
    draw();
  }

  /** @param {Node} node */
  const isWanted = (node) => (!troubled.checked || node.flaws.length > 0) && matches(search.value, node.name, node.area, node.address);

  /** @param {import("./groups.js").Group} group */
  function section(group) {
    const flaws = group.own.flatMap((node) => node.flaws.map((flaw) => h("li", nameOf(node), " ", flawOf(flaw))));
    const devices = count(group.own.filter((node) => node.kind !== "OTHER").length, "device");
    const room = (document.querySelector("main")?.clientWidth ?? 0) - 50;
    return h("section", h("h2", group.title, " ", h("span.unit", devices)), flaws.length > 0 && h("ul", flaws), picture(net, group, room));
  }

  /** @param {Node} node */
  function row(node) {
    const all = neighboursOf(net, node).map((each) => h("div", each));
    const neighbours = all.length > MAX_NEIGHBOURS ? h("details", h("summary", count(all.length, "neighbour")), all) : all;
    return [nameOf(node), node.area, node.address, all.length ? neighbours : h("span.muted", "None told"), node.flaws.map((flaw) => h("div", flawOf(flaw)))];
  }

  function draw() {
    forms.forEach((button) => button.setAttribute("aria-pressed", String(button.textContent === form)));
    const drawn = form === "Picture" ? groups.filter((group) => group.own.some(isWanted)) : [];
    const listed = net.nodes.filter((node) => isWanted(node) && (form === "Table" || !net.leads[node.id].length));
    listed.sort((a, b) => Number(!a.flaws.length) - Number(!b.flaws.length));
    fill(pictures, groupPages.slice(drawn).map(section));
    const page = rowPages.slice(listed);
    fill(
      rows,
      listed.length > 0 && form === "Picture" && h("h2", "Without known neighbours ", h("span.unit", count(listed.length, "device"))),
      listed.length > 0 && table(["Name", "Area", "Address", "Neighbours", "What is wrong"], page.map(row)),
      !listed.length && !drawn.length && (net.nodes.length ? empty("Nothing matches") : empty("No devices were asked", h("p", "Add devices to the plant, and read the network again."))),
    );
  }

  async function load() {
    const { time: when, nodes, cables } = await get("/network", {});
    net = networkOf(nodes, cables);
    groups = groupsOf(net);
    const tally = Object.entries(troubles).map(([trouble, { words }]) => {
      const number = net.nodes.filter((node) => node.flaws.some((flaw) => flaw.trouble === trouble)).length;
      return number > 0 && [" ", tag(trouble === "PORT_ERRORS" ? "doubt" : "bad", `${words}: ${number}`)];
    });
    fill(summary, when && ["As read at ", time(when), tally]);
    content.hidden = !when;
    draw();
    return when;
  }

  /** @param {typeof post} call `post` starts a survey, and `get` only joins one that is running */
  async function survey(call) {
    if (busy) return;
    busy = true;
    try {
      if ((await call("/network/survey", undefined)).running || call === post) {
        await follow("/network/survey", signal, (/** @type {Progress} */ { running, done, total }) => {
          fill(status, running && [h("p", `${done} of ${count(total, "device")} asked`), h("progress", { max: total, value: done, "aria-label": "Devices asked" })]);
          return !running;
        });
        await load();
      }
    } catch (failure) {
      fill(status, notice("bad", /** @type {Error} */ (failure).message));
    }
    busy = false;
  }

  const toolbar = h("div.toolbar", search, h("label.check", troubled, "Only with something wrong"), h("div.actions", forms));
  fill(content, toolbar, h("div", pictures, groupPages.element), h("div", rows, rowPages.element));
  survey((await load()) ? get : post);
  return h("div.network", h("div.title", h("h1", "Network"), summary, h("div.actions", start)), status, content);
}
