// @ts-check
// The first page: what needs attention, live.

import { count, empty, fill, h, notice } from "../dom.js";
import { health } from "../health.js";
import { listen } from "../live.js";
import { Pager } from "../pager.js";
import { chip } from "../plant/chip.js";
import { grouped, kinds, matterRow, severities, severity } from "../plant/matters.js";
import { liveList } from "../plant/redraw.js";
import { welcome } from "../plant/welcome.js";
import { age, allLevels, areaText, levels, number } from "../plant/words.js";

/** @typedef {import("../plant/matters.js").Item} Item */
/** @typedef {{devices: number, unchecked: number, withoutBackup: number, areas: string[]}} Overview */
/** @typedef {{is: "loading" | "lost" | "outdated" | "no devices" | "no match" | "no area" | "unchecked" | "calm", overview?: Overview, area?: string}} State */

// Kept while the user looks at a device and comes back.
const view = { severity: "", kind: "" };
/** @type {Set<string>} */
const unfolded = new Set();

/** @param {{query: URLSearchParams, signal: AbortSignal}} page */
export default function attention({ query, signal }) {
  /** @type {Map<string, Item>} */
  let items = new Map();
  /** What the stream has sent since it opened. It is shown only once it is whole. */
  let arriving = items;
  /** @type {Overview | undefined} */
  let overview;
  let area = query.get("area") ?? "";
  let [live, lost, now] = [false, false, Date.now()];

  const pager = new Pager(50, draw);
  const filters = [
    ...Object.keys(severities).map((value) => filter("severity", value, severity(value))),
    ...Object.entries(kinds).map(([value, text]) => filter("kind", value, text)),
  ];
  const areas = h("select", { "aria-label": "Area", onchange: () => showArea(areas.value) });
  const chips = (/** @type {string} */ key) =>
    h("div.chips", { role: "group", "aria-label": `Filter by ${key}` }, filters.filter((each) => each.key === key).map((each) => each.element));
  const tools = h("div.toolbar.filters", areas, chips("severity"), chips("kind"));
  const [total, message, list] = [h("span.muted", { role: "status" }), h("div"), h("ol.matters", { "aria-label": "What needs attention" })];
  const showAreas = liveList(areas, (/** @type {string} */ value) => h("option", { value }, value ? areaText(value) : "All areas"));
  const showStates = liveList(message, stateMessage);
  const showRows = liveList(list, (/** @type {Parameters<typeof matterRow>[0]} */ row) => matterRow(row, unfolded));

  /**
   * @param {"severity" | "kind"} key
   * @param {string} value
   * @param {HTMLElement | string} label
   */
  function filter(key, value, label) {
    const toggle = () => {
      view[key] = view[key] === value ? "" : value;
      pager.rewind();
      draw();
    };
    return { key, value, ...chip(label, toggle) };
  }

  /** @param {string} chosen */
  function showArea(chosen) {
    area = chosen;
    history.replaceState(null, "", area ? `#/?area=${encodeURIComponent(area)}` : "#/");
    pager.rewind();
    draw();
  }

  function draw() {
    // A matter of the server concerns every area.
    const inArea = [...items.values()].filter(({ matter }) => !area || !matter.device || levels(matter.area).includes(area));
    const all = grouped(inArea);
    const passing = (/** @type {typeof view} */ wanted) =>
      all.filter(({ item: { matter } }) => [matter.severity, ""].includes(wanted.severity) && [matter.kind, ""].includes(wanted.kind));
    filters.forEach(({ key, value, show }) => show(passing({ ...view, [key]: value }).length, view[key] === value));
    const shown = passing(view);
    /** @type {import("../plant/matters.js").Group[]} */
    const page = pager.slice(shown);
    showRows(page.map((group) => ({ ...group, age: age(group.item.matter.since, now) })));
    showAreas(["", ...allLevels([...(overview?.areas ?? []), area])]);
    areas.value = area;
    areas.hidden = areas.length === 1;
    tools.hidden = !overview?.devices;
    list.hidden = shown.length === 0;
    list.classList.toggle("outdated", !live);
    const devices = new Set(inArea.map(({ matter }) => matter.device).filter(Boolean)).size;
    const summary = live && overview && devices ? (area ? `${count(devices, "device")} in this area` : `${number(devices)} of ${count(overview.devices, "device")}`) : "";
    if (total.textContent !== summary) fill(total, summary);
    showStates(states(all.length, shown.length));
  }

  /**
   * @param {number} all
   * @param {number} shown
   * @returns {State[]}
   */
  function states(all, shown) {
    if (!live || !overview) return [{ is: !lost ? "loading" : shown ? "outdated" : "lost" }];
    if (!overview.devices) return [{ is: "no devices" }];
    if (area && !allLevels(overview.areas).includes(area)) return [{ is: "no area", area }];
    if (all) return shown ? [] : [{ is: "no match" }];
    return [{ is: overview.unchecked ? "unchecked" : "calm", overview, area }];
  }

  const handlers = {
    open: () => (arriving = new Map()),
    matters: (/** @type {Item[]} */ changed) => changed.forEach((item) => arriving.set(item.id, item)),
    removed: (/** @type {string[]} */ ids) => ids.forEach((id) => arriving.delete(id)),
    overview: (/** @type {Overview} */ latest) => (overview = latest),
    tick(/** @type {string} */ instant) {
      [items, live, lost, now] = [arriving, true, false, Date.parse(instant)];
      draw();
    },
    lost() {
      [live, lost] = [false, true];
      draw();
    },
  };
  draw();
  listen("/attention/events", {}, handlers, signal);
  return [h("div.title", h("h1", "Needs attention"), total), h("section", tools, message, list, pager.element)];
}

/**
 * @param {State} state
 * @returns {HTMLElement}
 */
function stateMessage({ is, overview, area }) {
  const toPlant = h("a.button", { href: "#/plant" }, "Show all devices");
  if (is === "loading") return h("p.muted", "Loading…");
  if (is === "lost") return empty(health("UNKNOWN", "The state of the plant is not known"), h("p", "The server does not answer. This page goes on trying."));
  if (is === "outdated") return notice("doubt", "This is the last list that the server sent. More may be wrong by now.");
  if (is === "no devices") return welcome();
  if (is === "no area") return empty(`No device is in the area ${area}`);
  if (is === "no match" || !overview) return empty("Nothing matches these filters", h("p", "Other things need attention. Turn a filter off to see them."));
  const backups = overview.withoutBackup > 0 && h("p.muted", `Without a backup in the plant: ${count(overview.withoutBackup, "device")}.`);
  if (is === "unchecked") {
    return empty(health("UNKNOWN", "Nothing found so far"), h("p", `The health of ${count(overview.unchecked, "device")} has not been checked.`), toPlant);
  }
  const title = area ? `Nothing needs attention in ${areaText(area)}` : "Nothing needs attention";
  return empty(health("NORMAL", title), !area && h("p", `Watching ${count(overview.devices, "device")}.`), backups, toPlant);
}
