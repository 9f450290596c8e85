// @ts-check
// The columns of the plant's table: what each shows, and what it sorts by.

import { h, tag } from "../dom.js";
import { description, deviceLink, health, healths, linkTag, place } from "../health.js";
import { kinds, severity, stepAddress } from "./matters.js";
import { areaText } from "./words.js";

/** @typedef {import("./table.js").Device} Device */
/** @typedef {{device: Device, live: boolean, depth: number, backup: string}} Row `backup` is the last one's age */

/** The matters that NE 107's states do not tell. */
const MARKS = ["replaced", "drift"];

/** The worst first. A healthy device with a mark has that mark as its state, so that it never counts as Good. */
export const states = Object.keys(healths).flatMap((state) => (state === "MAINTENANCE_REQUIRED" ? [...MARKS, state] : [state]));

/** @param {Device} device */
const marksOf = (device) => MARKS.filter((kind) => device.attention.includes(kind));

/**
 * @param {Device} device
 * @param {boolean} live
 * @returns {string[]} the worst first
 */
export function statesOf(device, live) {
  if (!live) return ["UNKNOWN"];
  const marks = marksOf(device);
  return marks.length ? states.filter((state) => marks.includes(state) || (state === device.health && state !== "NORMAL")) : [device.health];
}

/** @param {string} state */
export const stateLabel = (state) => (MARKS.includes(state) ? severity("warning", kinds[state]) : health(state));

/** @param {?string | false} text */
const clipped = (text) => text && h("small.clip", { title: text }, text);

/** @param {Row} row */
function stateCell({ device, live }) {
  const linked = (/** @type {string} */ state) =>
    MARKS.includes(state) ? h("a", { href: stepAddress(device.name, state), "data-key": `${state} ${device.name}` }, stateLabel(state)) : stateLabel(state);
  const reason = device.state === "Connected" ? device.reasons.join("; ") : device.problem;
  return h("td.state", statesOf(device, live).map((state) => [linked(state), " "]), live && [linkTag(device), clipped(reason)]);
}

/** @param {Row} row */
function nameCell({ device, depth }) {
  const link = deviceLink(device.name);
  link.dataset.key = `name ${device.name}`;
  let name = [link, device.parent && h("small", `in ${device.parent}`)];
  for (let i = 0; i < depth; i++) name = [h("div.child", name)];
  return h("th", { scope: "row" }, name);
}

/** @param {Row} row */
function backupCell({ device, backup }) {
  const last = device.lastBackup;
  const when = last ? h("time", { datetime: last, title: new Date(last).toLocaleString("sv") }, backup) : h("span.muted", "None");
  return h("td", when, " ", device.attention.includes("backup") && tag("doubt", "Missed"));
}

/**
 * A column with no `key` keeps the order of names, in which children follow their parent.
 * @type {{title: string, key?: (device: Device) => string | number, cell: (row: Row) => HTMLElement}[]}
 */
export const columns = [
  { title: "State", key: (device) => states.indexOf(statesOf(device, true)[0]), cell: stateCell },
  { title: "Name", cell: nameCell },
  { title: "Area", key: (device) => device.area, cell: ({ device }) => h("td", areaText(device.area)) },
  {
    title: "Product",
    key: (device) => device.productName ?? "",
    cell: ({ device }) => h("td", device.productName, " ", device.revision && h("span.muted", device.revision), h("small", description(device))),
  },
  {
    title: "Address",
    key: place,
    cell: ({ device }) => h("td", h("span.code", place(device)), device.serialNumber && h("small", `Serial ${device.serialNumber}`)),
  },
  { title: "Last backup", key: (device) => (device.lastBackup ? Date.parse(device.lastBackup) : 0), cell: backupCell },
  { title: "Remark", key: (device) => device.remark, cell: ({ device }) => h("td", clipped(device.remark)) },
];
