// @ts-check
// Numbers, ages and areas as the plant-wide pages give them.

import { count } from "../dom.js";

export const byText = new Intl.Collator("en", { numeric: true }).compare;

/** @param {number} value */
export const number = (value) => value.toLocaleString("en");

/**
 * @param {string} instant
 * @param {number} now in milliseconds by the server's clock, since a tablet's may be wrong
 */
export function age(instant, now) {
  const minutes = Math.floor((now - Date.parse(instant)) / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 120) return `${count(minutes, "minute")} ago`;
  return minutes < 48 * 60 ? `${count(Math.floor(minutes / 60), "hour")} ago` : `${count(Math.floor(minutes / 1440), "day")} ago`;
}

/**
 * An area and those that it lies in, the widest first.
 * @param {string} area
 */
export const levels = (area) => (area ? area.split("/").map((_, i, parts) => parts.slice(0, i + 1).join("/")) : []);

/**
 * The areas with all that they lie in, each followed by its parts.
 * @param {string[]} areas
 */
export function allLevels(areas) {
  const key = (/** @type {string} */ area) => area.replaceAll("/", "\t");
  return [...new Set([...new Set(areas)].flatMap(levels))].sort((a, b) => byText(key(a), key(b)));
}

/** @param {string} area */
export const areaText = (area) => area.replaceAll("/", " / ");
