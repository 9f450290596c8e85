// @ts-check
// Every device, live: a tree of areas beside a table.

import { count, empty, h, matches, select } from "../dom.js";
import { add, scan } from "../inventory.js";
import { listen } from "../live.js";
import { AreaTree, branchesOf, WHOLE } from "../plant/areas.js";
import { bulkButtons } from "../plant/bulk.js";
import { chip } from "../plant/chip.js";
import { stateLabel, states, statesOf } from "../plant/columns.js";
import { liveList } from "../plant/redraw.js";
import { DeviceTable } from "../plant/table.js";
import { welcome } from "../plant/welcome.js";
import { age, number } from "../plant/words.js";
import { buttonFor } from "../session.js";
import { inTreeOrder, lineage } from "../tree.js";

/** @typedef {import("../plant/table.js").Device} Device */

/** @type {Record<string, [string, (device: Device) => boolean]>} */
const filters = {
  all: ["All devices", () => true],
  attention: ["Needing attention", (device) => device.attention.length > 0],
  down: ["Not connected", (device) => device.state !== "Connected"],
  unsaved: ["Without a backup", (device) => !device.lastBackup],
  undescribed: ["Without a description", (device) => !device.description],
  scanned: ["Scanned, not yet kept", (device) => device.origin === "SCANNED"],
  selected: ["Selected", (device) => selected.has(device.name)],
};

// Kept while the user looks at a device or a job and comes back.
const view = { search: "", filter: "all", state: "", branch: WHOLE };
/** @type {Set<string>} */
const selected = new Set();

/** @param {{signal: AbortSignal}} page */
export default function plant({ signal }) {
  /** @type {Map<string, Device>} */
  const devices = new Map();
  /** @type {Device[]} */
  let sorted = [];
  /** @type {Device[]} */
  let shown = [];
  /** @type {Map<string, string[][]>} */
  let branches = new Map();
  let [live, changed, now, drawnAt] = [false, false, 0, 0];

  const change = (/** @type {keyof typeof view} */ key, /** @type {string} */ value) => {
    view[key] = value;
    table.pager.rewind();
    draw();
  };
  const rowOf = (/** @type {Device} */ device) => ({
    device,
    live,
    depth: lineage(device, devices).length - 1,
    backup: device.lastBackup ? age(device.lastBackup, now) : "",
  });
  const table = new DeviceTable(selected, rowOf, showSelection);
  const tree = new AreaTree((key) => change("branch", key));
  const chips = states.map((state) => chip(stateLabel(state), () => change("state", view.state === state ? "" : state)));
  const search = h("input", {
    type: "search",
    value: view.search,
    placeholder: "Name, address, product, remark…",
    "aria-label": "Search",
    oninput: () => change("search", search.value),
  });
  const options = Object.entries(filters).map(([id, [text]]) => [id, text]);
  const filter = select({ "aria-label": "Show", onchange: () => change("filter", filter.value) }, options, view.filter);
  const [total, chosen, message] = [h("span.muted"), h("span", { role: "status" }), h("div")];
  const showMessages = liveList(message, (/** @type {boolean} */ known) => (known ? welcome() : h("p.muted", "Waiting for the server…")));
  const unmatched = empty("No device matches");
  const clear = h("button.quiet", { type: "button", onclick: () => (table.clearSelection(), search.focus()) }, "Clear selection");
  const bulk = h("fieldset.switch", { "aria-label": "With the selection" }, bulkButtons(() => [...selected], devices));
  const bar = h("div.selection", chosen, clear, bulk);
  const tools = h("div.toolbar", search, filter, h("div.chips", chips.map(({ element }) => element)));
  const layout = h("div.split.plant", tree.element, h("section", tools, bar, table.element, unmatched, table.pager.element));

  function showSelection() {
    const unseen = selected.size - shown.filter(({ name }) => selected.has(name)).length;
    const text = selected.size ? `${number(selected.size)} selected${unseen ? `, ${number(unseen)} of them filtered out` : ""}` : "None selected";
    if (chosen.textContent !== text) chosen.textContent = text;
    bar.classList.toggle("active", selected.size > 0);
    bulk.disabled = selected.size === 0;
  }

  const isInBranch = (/** @type {Device} */ { name }) => branches.get(name)?.some(([key]) => key === view.branch);

  function draw() {
    const found = sorted.filter(
      (device) =>
        isInBranch(device) &&
        filters[view.filter][1](device) &&
        (!view.search || matches(view.search, device.name, device.address, device.productName, device.serialNumber, device.description, device.area, device.remark)),
    );
    const having = (/** @type {string} */ state) => found.filter((device) => statesOf(device, live).includes(state));
    chips.forEach(({ show }, i) => show(having(states[i]).length, view.state === states[i]));
    shown = view.state ? having(view.state) : found;
    table.show(shown);
    tree.draw(view.branch);
    showSelection();
    total.textContent = sorted.length ? `${shown.length < sorted.length ? `${number(shown.length)} of ` : ""}${count(sorted.length, "device")}` : "";
    layout.hidden = sorted.length === 0;
    unmatched.hidden = shown.length > 0;
    showMessages(sorted.length ? [] : [live]);
    drawnAt = now;
  }

  function update() {
    sorted = inTreeOrder(devices);
    branches = branchesOf(devices);
    [...selected].filter((name) => !devices.has(name)).forEach((name) => selected.delete(name));
    if (!sorted.some(isInBranch)) view.branch = WHOLE;
    tree.count(branches, (name) => Boolean(devices.get(name)?.attention.length));
  }

  const handlers = {
    open: () => devices.clear(),
    devices(/** @type {Device[]} */ news) {
      news.forEach((device) => devices.set(device.name, device));
      changed = true;
    },
    removed(/** @type {string[]} */ names) {
      names.forEach((name) => devices.delete(name));
      changed = true;
    },
    tick(/** @type {string} */ instant) {
      [live, now] = [true, Date.parse(instant)];
      if (changed) update();
      // The ages of backups move on by themselves.
      if (changed || now - drawnAt > 30_000) draw();
      changed = false;
    },
    lost() {
      live = false;
      draw();
    },
  };
  draw();
  listen("/events", {}, handlers, signal);

  const actions = [buttonFor("ENGINEER", "Add a device", add), buttonFor("ENGINEER", "Scan for devices", scan, ".primary")];
  return [h("div.title", h("h1", "Plant"), total, h("div.actions", actions)), layout, message];
}
