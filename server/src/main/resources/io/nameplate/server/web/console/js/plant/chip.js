// @ts-check

import { h } from "../dom.js";
import { number } from "./words.js";

/**
 * A button that turns a filter on and off, and tells how many it would leave.
 * @param {HTMLElement | string} label
 * @param {() => void} onclick
 */
export function chip(label, onclick) {
  const figure = h("b");
  /** @type {HTMLElement} */
  const element = h("button.chip", { type: "button", onclick }, label, figure);
  return {
    element,
    show(/** @type {number} */ total, /** @type {boolean} */ pressed) {
      figure.textContent = number(total);
      element.hidden = total === 0 && !pressed;
      element.ariaPressed = String(pressed);
    },
  };
}
