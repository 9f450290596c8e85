// @ts-check
// The tree of a device's menus. A large one starts folded, and has a search of its own.

import { fill, h, matches } from "../dom.js";

/** @typedef {{name: string, label: string, parameters: string[], methods: string[], menus: Menu[]}} Menu */

/** A tree of more menus than this is large. */
const MANY = 15;

/** @type {(level: Menu[]) => Menu[]} */
const flat = (level) => level.flatMap((each) => [each, ...flat(each.menus)]);

/** @param {Menu} menu */
const titleOf = (menu) => menu.label || menu.name;

export class MenuTree {
  #search = h("input", { type: "search", placeholder: "Find a menu", "aria-label": "Find a menu", oninput: () => this.#draw() });
  #list = h("div");
  element = h("nav.menus", { "aria-label": "Menus" }, this.#search, this.#list);
  /** @type {Menu[]} */
  #menus = [];
  /** @type {?Menu} */
  #current = null;
  /**
   * By name, what the user has folded or unfolded.
   * @type {Map<string, boolean>}
   */
  #unfolded = new Map();
  #choose;

  /** @param {(menu: Menu) => void} choose */
  constructor(choose) {
    this.#choose = choose;
  }

  /**
   * @param {Menu[]} menus
   * @param {?Menu} current
   */
  show(menus, current) {
    [this.#menus, this.#current] = [menus, current];
    this.#search.hidden = flat(menus).length <= MANY;
    this.element.classList.toggle("large", !this.#search.hidden);
    this.#draw();
  }

  #draw() {
    const buttons = () => [...this.#list.querySelectorAll("button")];
    // What a button unfolds comes after it, so it keeps its place.
    const focused = buttons().indexOf(document.activeElement);
    const shown = this.#level(this.#menus);
    fill(this.#list, shown.hasChildNodes() ? shown : h("p.muted", "No menu has this name"));
    buttons()[focused]?.focus();
  }

  /**
   * @param {Menu[]} menus
   * @returns {HTMLElement}
   */
  #level(menus) {
    const text = this.#search.value.trim();
    const found = menus.filter((each) => flat([each]).some((menu) => matches(text, titleOf(menu))));
    return h("ul", found.map((each) => this.#item(each, text !== "")));
  }

  /**
   * @param {Menu} menu
   * @param {boolean} searching
   */
  #item(menu, searching) {
    if (this.#current && flat(menu.menus).includes(this.#current) && !this.#unfolded.has(menu.name)) this.#unfolded.set(menu.name, true);
    const open = searching || (this.#unfolded.get(menu.name) ?? this.#search.hidden);
    const fold = () => {
      this.#unfolded.set(menu.name, !open);
      this.#draw();
    };
    const size = new Set(flat([menu]).flatMap((each) => [...each.parameters, ...each.methods])).size;
    return h("li", [
      h("div.menu", [
        h("button", { onclick: () => this.#choose(menu), "aria-current": menu === this.#current && "true", "data-size": size }, titleOf(menu)),
        menu.menus.length > 0 && !searching && h("button.disclose", { onclick: fold, "aria-expanded": String(open), "aria-label": `Menus of ${titleOf(menu)}` }),
      ]),
      open && menu.menus.length > 0 && this.#level(menu.menus),
    ]);
  }
}
