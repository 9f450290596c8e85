// @ts-check
// The modules or sensors behind a device, each with a link to its own page.

import { h, table } from "../dom.js";
import { description, deviceLink, health, linkTag } from "../health.js";

/** @typedef {{name: string, state: string, health: string, productName: ?string, serialNumber: ?string}} Child */

const byName = new Intl.Collator("en", { numeric: true }).compare;

/**
 * @param {Child[]} children
 * @param {boolean} live whether the server still reports, without which no health is known
 * @returns {?HTMLElement}
 */
export function childList(children, live) {
  if (children.length === 0) return null;
  const rows = [...children]
    .sort((a, b) => byName(a.name, b.name))
    .map((child) => [
      [health(live ? child.health : "UNKNOWN"), " ", live && linkTag(child)],
      deviceLink(child.name),
      child.productName,
      child.serialNumber,
      description(child),
    ]);
  return h("section", { class: "children", "aria-label": "Sub-devices" }, table(["Health", "Sub-device", "Product", "Serial number", "Description"], rows));
}
