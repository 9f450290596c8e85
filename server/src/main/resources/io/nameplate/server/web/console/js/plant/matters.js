// @ts-check
// The rows of what needs attention: their order, their folding and their next steps.

import { path } from "../api.js";
import { count, h, sentence, svg, time } from "../dom.js";
import { deviceLink } from "../health.js";
import { areaText, byText } from "./words.js";

/** @typedef {{device: ?string, area: string, kind: string, severity: string, since: string, text: string, advice: string}} Matter */
/** @typedef {{id: string, matter: Matter, behind: ?string}} Item */
/** @typedef {{item: Item, folded: Item[]}} Group */

/**
 * The worst first. They have shapes of their own, since a warning is not one of NE 107's states.
 * @type {Record<string, {text: string, shape: string, mark: string}>}
 */
export const severities = {
  failure: { text: "Failure", shape: "M12 2a10 10 0 1 0 .01 0z", mark: "M8 8l8 8M16 8l-8 8" },
  warning: { text: "Warning", shape: "M12 1l11 11-11 11L1 12z", mark: "M12 7v6M12 16.5h.01" },
  note: { text: "Note", shape: "M4 2h11l5 5v15H4z", mark: "M12 11v6M12 7.5h.01" },
};

/** @type {Record<string, string>} */
export const kinds = { health: "Health", replaced: "Replaced", drift: "Settings changed", backup: "Backup", server: "Server" };

/** @type {Record<string, [string, string]>} the words of the link, and the tab that it opens */
export const steps = {
  health: ["Show timeline", "timeline"],
  replaced: ["Review replacement", "replace"],
  drift: ["Compare with reference", "compare?left=reference&right=online"],
  backup: ["Show snapshots", "snapshots"],
};

const order = Object.keys(severities);

/**
 * @param {string} device
 * @param {string} kind
 */
export const stepAddress = (device, kind) => `${path`#/device/${device}`}/${steps[kind][1]}`;

/**
 * @param {string} level
 * @param {string} [text]
 * @returns {HTMLElement}
 */
export function severity(level, text = severities[level].text) {
  const { shape, mark } = severities[level];
  const symbol = svg("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, svg("path", { d: shape }), svg("path", { d: mark }));
  return h("span.health", { "data-severity": level }, symbol, text);
}

/**
 * Worst first, and then the oldest. What a silent parent explains goes under the parent's outage.
 * @param {Item[]} items
 * @returns {Group[]}
 */
export function grouped(items) {
  // A wrong device is both a replacement and an outage, and one row tells it.
  const wrong = new Set(items.filter(({ matter }) => matter.kind === "replaced" && matter.severity === "failure").map(({ matter }) => matter.device));
  const isOutage = (/** @type {Item} */ { matter }) => matter.kind === (wrong.has(matter.device) ? "replaced" : "health");
  const groups = items
    .filter((item) => item.matter.kind !== "health" || isOutage(item))
    .map((item) => ({ item, folded: /** @type {Item[]} */ ([]), rank: order.indexOf(item.matter.severity), since: Date.parse(item.matter.since) }))
    .sort((a, b) => a.rank - b.rank || a.since - b.since || byText(a.item.id, b.item.id));
  const outages = new Map(groups.filter(({ item }) => isOutage(item)).map((group) => [group.item.matter.device, group]));
  return groups.filter(({ item }) => {
    const parent = item.behind ? outages.get(item.behind) : undefined;
    parent?.folded.push(item);
    return !parent;
  });
}

/**
 * @param {Group & {age: string}} row
 * @param {Set<string>} unfolded the ids of the rows whose children show
 * @returns {HTMLElement}
 */
export function matterRow({ item: { id, matter }, folded, age }, unfolded) {
  const { device, kind } = matter;
  const name = device ? deviceLink(device) : h("b", "This server");
  name.dataset.key = `name ${id}`;
  return h("li.matter", { "data-level": matter.severity }, [
    h("div.level", severity(matter.severity), h("small", kinds[kind])),
    h("div.who", name, h("small", areaText(matter.area))),
    h("div.cause", h("div", sentence(matter.text)), h("small", matter.advice), folded.length > 0 && children(id, folded, unfolded)),
    h("div.since", sentence(age), h("small", time(matter.since))),
    h("div.step", device && steps[kind] && h("a.button", { href: stepAddress(device, kind), "data-key": `step ${id}` }, steps[kind][0])),
  ]);
}

/**
 * @param {string} id
 * @param {Item[]} folded
 * @param {Set<string>} unfolded
 */
function children(id, folded, unfolded) {
  const names = [...new Set(folded.map(({ matter }) => matter.device ?? ""))].sort(byText);
  const details = h("details", { open: unfolded.has(id), ontoggle: () => (details.open ? unfolded.add(id) : unfolded.delete(id)) }, [
    h("summary", { "data-key": `fold ${id}` }, `${count(names.length, "device")} behind it cannot be reached`),
    h("ul", names.map((name) => h("li", deviceLink(name)))),
  ]);
  return details;
}
