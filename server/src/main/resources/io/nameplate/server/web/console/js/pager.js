// Long lists are shown a page at a time, which keeps them quick and usable by keyboard.

import { h } from "./dom.js";

export class Pager {
  #page = 0;
  #size;
  #text = h("span");
  #previous = h("button", "Previous");
  #next = h("button", "Next");
  element = h("nav.pager", { "aria-label": "Parts of the list", hidden: true }, this.#text, this.#previous, this.#next);

  constructor(size, redraw) {
    this.#size = size;
    const turn = (by) => () => {
      this.#page += by;
      redraw();
      this.element.parentElement.scrollIntoView();
    };
    this.#previous.onclick = turn(-1);
    this.#next.onclick = turn(1);
  }

  rewind() {
    this.#page = 0;
  }

  /** The items of the present page. */
  slice(items) {
    this.#page = Math.max(0, Math.min(this.#page, Math.ceil(items.length / this.#size) - 1));
    const from = this.#page * this.#size;
    const to = Math.min(from + this.#size, items.length);
    this.element.hidden = items.length <= this.#size;
    this.#text.textContent = `${(from + 1).toLocaleString("en")}–${to.toLocaleString("en")} of ${items.length.toLocaleString("en")}`;
    this.#previous.disabled = from === 0;
    this.#next.disabled = to === items.length;
    return items.slice(from, to);
  }
}
