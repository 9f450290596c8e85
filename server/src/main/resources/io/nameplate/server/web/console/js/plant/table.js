// @ts-check
// The plant's table, which sorts and selects. It draws one page, and selects across all of them.

import { h } from "../dom.js";
import { Pager } from "../pager.js";
import { columns } from "./columns.js";
import { liveList } from "./redraw.js";
import { byText } from "./words.js";

/**
 * @typedef {{name: string, address: string, route: string, state: string, health: string, reasons: string[], problem: string,
 *   revision: ?string, productName: ?string, serialNumber: ?string, description: ?string, origin: string, parent: ?string,
 *   area: string, remark: string, lastBackup: ?string, attention: string[]}} Device
 */
/** @typedef {import("./columns.js").Row} Row */

/** Kept while the user looks at a device and comes back. */
const sorting = { title: "Name", direction: 1 };

export class DeviceTable {
  pager = new Pager(100, () => this.#draw());
  /** @type {HTMLInputElement} */
  #all = h("input", { type: "checkbox", "aria-label": "Select all that match", onclick: () => this.#select(this.#sorted, this.#all.checked) });
  #headings = columns.map(({ title }) => h("th", { scope: "col" }, h("button.sort", { type: "button", onclick: () => this.#sortBy(title) }, title)));
  /** @type {HTMLTableSectionElement} */
  #body = h("tbody", { onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event) });
  /** @type {HTMLElement} */
  element = h("div.scroll.devices", h("table", h("thead", h("tr", h("td.pick", h("label", this.#all)), this.#headings)), this.#body));
  #show = liveList(this.#body, (/** @type {Row} */ row) => this.#row(row));
  /** @type {Device[]} */
  #byName = [];
  /** @type {Device[]} */
  #sorted = [];
  /** Where a range starts, and the one row that the Tab key stops in. */
  #anchor = "";
  #selected;
  #rowOf;
  #onSelect;

  /**
   * @param {Set<string>} selected the names, which the table changes
   * @param {(device: Device) => Row} rowOf
   * @param {() => void} onSelect
   */
  constructor(selected, rowOf, onSelect) {
    this.#selected = selected;
    this.#rowOf = rowOf;
    this.#onSelect = onSelect;
  }

  /** @param {Device[]} devices in the order of names */
  show(devices) {
    this.#byName = devices;
    const key = columns.find(({ title }) => title === sorting.title)?.key;
    const keyed = devices.map((device, i) => ({ device, value: key ? key(device) : i }));
    this.#sorted = keyed.sort((a, b) => compare(a.value, b.value)).map(({ device }) => device);
    this.#draw();
  }

  clearSelection() {
    this.#selected.clear();
    this.#select([], false);
  }

  /** @param {string} title */
  #sortBy(title) {
    sorting.direction = sorting.title === title ? -sorting.direction : 1;
    sorting.title = title;
    this.pager.rewind();
    this.show(this.#byName);
  }

  #draw() {
    const direction = sorting.direction > 0 ? "ascending" : "descending";
    const nested = sorting.title === "Name" && sorting.direction > 0;
    this.#headings.forEach((heading, i) => (heading.ariaSort = columns[i].title === sorting.title ? direction : null));
    /** @type {Row[]} */
    const rows = this.pager.slice(this.#sorted).map(this.#rowOf);
    this.#show(nested ? rows : rows.map((row) => ({ ...row, depth: 0 })));
    this.element.hidden = rows.length === 0;
    this.#mark();
  }

  /** @param {Row} row */
  #row(row) {
    const { name } = row.device;
    const onclick = (/** @type {MouseEvent} */ event) => this.#pick(name, !this.#selected.has(name), event.shiftKey);
    const box = h("input", { type: "checkbox", "aria-label": `Select ${name}`, "data-key": `pick ${name}`, onclick });
    return h("tr", { "data-name": name }, h("td.pick", h("label", box)), columns.map(({ cell }) => cell(row)));
  }

  #mark() {
    const rows = [...this.#body.rows];
    const current = rows.find((row) => row.dataset.name === this.#anchor) ?? rows[0];
    for (const row of rows) {
      boxOf(row).checked = this.#selected.has(row.dataset.name ?? "");
      boxOf(row).tabIndex = row === current ? 0 : -1;
      row.querySelectorAll("a").forEach((link) => (link.tabIndex = row === current ? 0 : -1));
    }
    const chosen = this.#sorted.filter(({ name }) => this.#selected.has(name)).length;
    this.#all.checked = chosen > 0 && chosen === this.#sorted.length;
    this.#all.indeterminate = chosen > 0 && !this.#all.checked;
  }

  /**
   * @param {string} name
   * @param {boolean} on
   * @param {boolean} range whether all from the last one that was picked follow suit
   */
  #pick(name, on, range) {
    const [to, from] = [name, this.#anchor].map((each) => this.#sorted.findIndex((device) => device.name === each));
    this.#anchor = name;
    this.#select(range && from >= 0 ? this.#sorted.slice(Math.min(from, to), Math.max(from, to) + 1) : [this.#sorted[to]], on);
  }

  /**
   * @param {Device[]} devices
   * @param {boolean} on
   */
  #select(devices, on) {
    devices.forEach(({ name }) => (on ? this.#selected.add(name) : this.#selected.delete(name)));
    this.#mark();
    this.#onSelect();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const rows = [...this.#body.rows];
    const at = rows.findIndex((row) => row.contains(/** @type {Node} */ (event.target)));
    /** @type {Record<string, number>} */
    const moves = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: rows.length - 1 };
    const next = rows[moves[event.key]];
    if (next) {
      const name = next.dataset.name ?? "";
      this.#anchor = event.shiftKey ? (rows[at].dataset.name ?? "") : name;
      if (event.shiftKey) this.#pick(name, true, true);
      else this.#mark();
      boxOf(next).focus();
    } else if (event.key === "a" && (event.ctrlKey || event.metaKey)) this.#select(this.#sorted, true);
    else if (event.key === "Escape") this.clearSelection();
    else return;
    event.preventDefault();
  }
}

/** @param {HTMLElement} row */
const boxOf = (row) => /** @type {HTMLInputElement} */ (row.querySelector("input"));

/**
 * Empty texts come last in either direction.
 * @param {string | number} a
 * @param {string | number} b
 */
function compare(a, b) {
  if (a === b) return 0;
  if (a === "" || b === "") return a === "" ? 1 : -1;
  return sorting.direction * (typeof a === "number" && typeof b === "number" ? a - b : byText(String(a), String(b)));
}
