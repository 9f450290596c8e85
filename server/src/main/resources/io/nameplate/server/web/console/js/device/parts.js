// @ts-check
// What the Connections tab is built of, for any protocol.

import { url } from "../api.js";
import { fill, h } from "../dom.js";

/**
 * @param {string} route
 * @param {string} node what its node document is called
 */
export function fdtLinks(route, node) {
  /** @type {(what: string, text: string) => HTMLElement} */
  const link = (what, text) => h("a", { href: url(`${route}/fdt/${what}`), download: true }, text);
  return [link("node", node), ", ", link("channels", "channels")];
}

/**
 * @param {string} title
 * @param {unknown[]} content
 */
export const part = (title, content) => content.length > 0 && h("section", h("h2", title), content);

/**
 * A file may have thousands of members, so a table is built when it is first opened.
 * @param {unknown} summary
 * @param {() => unknown} content
 */
export function folded(summary, content) {
  const body = h("div");
  return h("details.folded", { ontoggle: () => body.hasChildNodes() || fill(body, content()) }, h("summary", summary), body);
}
