// @ts-check
// Orders devices as a tree, in which children follow their parent.

import { byText } from "./plant/words.js";

/** @typedef {{name: string, parent: ?string}} Listed */

/** More than names of 64 characters allow. */
const MAX_DEPTH = 32;

/**
 * The names from the topmost parent down to the device.
 * @param {Listed} device
 * @param {Map<string, Listed>} devices by name
 * @returns {string[]}
 */
export function lineage(device, devices) {
  const names = [device.name];
  let above = devices.get(device.parent ?? "");
  while (above && names.length < MAX_DEPTH) {
    names.unshift(above.name);
    above = devices.get(above.parent ?? "");
  }
  return names;
}

/**
 * @template {Listed} T
 * @param {Map<string, T>} devices by name
 * @returns {T[]}
 */
export function inTreeOrder(devices) {
  return [...devices.values()]
    .map((device) => ({ device, names: lineage(device, devices) }))
    .sort((a, b) => compare(a.names, b.names))
    .map(({ device }) => device);
}

/**
 * Names such as a01 and a1 collate as equal, and must still keep their children apart.
 * @param {string[]} a
 * @param {string[]} b
 */
function compare(a, b) {
  const at = a.findIndex((name, i) => name !== b[i]);
  if (at < 0 || at >= b.length) return a.length - b.length;
  return byText(a[at], b[at]) || (a[at] < b[at] ? -1 : 1);
}
