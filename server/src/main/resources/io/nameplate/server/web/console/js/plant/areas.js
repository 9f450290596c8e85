// @ts-check
// The tree of areas, and of the devices in them that have children. A choice narrows the table.

import { count, h } from "../dom.js";
import { lineage } from "../tree.js";
import { severity } from "./matters.js";
import { liveList } from "./redraw.js";
import { byText, levels, number } from "./words.js";

/** @typedef {import("./table.js").Device} Device */
/** @typedef {{key: string, text: string, total: number, troubled: number, below: Map<string, Branch>}} Branch */
/** @typedef {{key: string, text: string, total: number, troubled: number, level: number, open: ?boolean, chosen: boolean}} Line */

export const WHOLE = "plant";
const NO_AREA = "none";

/** Kept while the user looks at a device and comes back. */
const opened = new Set([WHOLE]);

/**
 * For each device, the branches that it lies in, from the top, as [key, text].
 * @param {Map<string, Device>} devices
 * @returns {Map<string, string[][]>}
 */
export function branchesOf(devices) {
  const all = [...devices.values()];
  const parents = new Set(all.map((device) => device.parent));
  const unplaced = all.some((device) => device.area) ? [[NO_AREA, "No area"]] : [];
  return new Map(
    all.map((device) => {
      const areas = device.area ? levels(device.area).map((area) => [`area ${area}`, area.slice(area.lastIndexOf("/") + 1)]) : unplaced;
      // A child with an area of its own is listed there, and not under its parent.
      const above = lineage(device, devices).filter((name) => parents.has(name) && devices.get(name)?.area === device.area);
      return [device.name, [[WHOLE, "Whole plant"], ...areas, ...above.map((name) => [`device ${name}`, name])]];
    }),
  );
}

export class AreaTree {
  /** @type {HTMLElement} */
  element = h("ul.areas", { role: "tree", "aria-label": "Areas", onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event) });
  #show = liveList(this.element, (/** @type {Line} */ line) => this.#item(line));
  /** @type {Map<string, Branch>} */
  #top = new Map();
  /** @type {Line[]} */
  #lines = [];
  #chosen = WHOLE;
  #choose;

  /** @param {(key: string) => void} choose */
  constructor(choose) {
    this.#choose = choose;
  }

  /**
   * @param {Map<string, string[][]>} branches as `branchesOf` gives them
   * @param {(device: string) => boolean} isTroubled
   */
  count(branches, isTroubled) {
    this.#top = new Map();
    for (const [name, chain] of branches) {
      let siblings = this.#top;
      for (const [key, text] of chain) {
        const branch = siblings.get(key) ?? { key, text, total: 0, troubled: 0, below: new Map() };
        siblings.set(key, branch);
        branch.total++;
        branch.troubled += Number(isTroubled(name));
        siblings = branch.below;
      }
    }
  }

  /** @param {string} chosen */
  draw(chosen = this.#chosen) {
    this.#chosen = chosen;
    this.#lines = this.#flatten(this.#top, 1);
    this.#show(this.#lines);
  }

  /**
   * @param {Map<string, Branch>} branches
   * @param {number} level
   * @returns {Line[]}
   */
  #flatten(branches, level) {
    // By the first letter of their keys: areas, then devices, then "No area".
    const sorted = [...branches.values()].sort((a, b) => byText(a.key, b.key));
    return sorted.flatMap(({ below, ...branch }) => {
      const open = below.size ? opened.has(branch.key) : null;
      return [{ ...branch, level, open, chosen: branch.key === this.#chosen }, ...(open ? this.#flatten(below, level + 1) : [])];
    });
  }

  /** @param {Line} line */
  #item({ key, text, total, troubled, level, open, chosen }) {
    const fold = (/** @type {Event} */ event) => {
      if (open === null) return;
      event.stopPropagation();
      this.#fold(key, !open);
    };
    const label = `${text}, ${count(total, "device")}${troubled ? `, ${number(troubled)} to look at` : ""}`;
    const aria = { "aria-level": level, "aria-expanded": open === null ? null : String(open), "aria-selected": String(chosen), "aria-label": label };
    const item = h("li", { role: "treeitem", ...aria, title: label, tabindex: chosen ? 0 : -1, "data-key": key, onclick: () => this.#choose(key) }, [
      h("span.fold", { onclick: fold }),
      h("span.text", text),
      troubled > 0 && severity("warning", number(troubled)),
      h("span.muted", number(total)),
    ]);
    item.style.setProperty("--level", level - 1);
    return item;
  }

  /**
   * @param {string} key
   * @param {boolean} open
   */
  #fold(key, open) {
    if (open) opened.add(key);
    else opened.delete(key);
    this.draw();
    // The choice must stay in sight, or the table would be narrowed for no visible reason.
    if (!this.#lines.some((line) => line.chosen)) this.#choose(key);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const items = /** @type {HTMLElement[]} */ ([...this.element.children]);
    const at = items.findIndex((item) => item === event.target);
    if (at < 0 || event.altKey) return;
    const { key, open, level } = this.#lines[at];
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowDown: () => items[at + 1]?.focus(),
      ArrowUp: () => items[at - 1]?.focus(),
      Home: () => items[0].focus(),
      End: () => items.at(-1)?.focus(),
      ArrowRight: () => (open === false ? this.#fold(key, true) : open && items[at + 1].focus()),
      ArrowLeft: () => (open ? this.#fold(key, false) : items[this.#lines.findLastIndex((line, i) => i < at && line.level < level)]?.focus()),
      Enter: () => this.#choose(key),
      " ": () => this.#choose(key),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  }
}
