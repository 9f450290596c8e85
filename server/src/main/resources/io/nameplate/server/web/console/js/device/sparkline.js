// @ts-check
// A small plot of the last minute. A second with no Good value leaves a gap.

import { svg } from "../dom.js";

const [SHORTEST, LONGEST] = [10_000, 60_000];
const [WIDTH, HEIGHT] = [120, 24];

const NUMBERS = ["INTEGER", "UNSIGNED_INTEGER", "FLOAT", "DOUBLE"];

/** @param {{kind?: string, array?: boolean, enumeration?: ?string, traits: string[]}} parameter */
export const isPlotted = ({ kind = "", array, enumeration, traits }) => NUMBERS.includes(kind) && !array && !enumeration && !traits.includes("SECRET");

export class Sparkline {
  /** @type {{at: number, number: ?number}[]} */
  #points = [];
  #always;
  #line = svg("path", {});
  #title = svg("title", {});
  element = svg("svg", { class: "trend", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img" }, this.#title, this.#line);

  /** @param {boolean} always a setting is plotted only once it has moved */
  constructor(always) {
    this.#always = always;
  }

  clear() {
    this.#points = [];
  }

  /** @param {?number} number */
  add(number) {
    const now = Date.now();
    this.#points = [...this.#points.filter(({ at }) => now - at < LONGEST), { at: now, number }];
    const known = this.#points.map((each) => each.number).filter((each) => each != null);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    /** @param {number} value */
    const y = (value) => (high === low ? HEIGHT / 2 : 2 + ((HEIGHT - 4) * (high - value)) / (high - low));
    const span = Math.max(now - this.#points[0].at, SHORTEST);
    const steps = this.#points.map(({ at, number: value }, i) => {
      const before = this.#points[i - 1];
      const joined = before?.number != null && at - before.at < 3000;
      return value == null ? "" : `${joined ? "L" : "M"}${(WIDTH * (1 - (now - at) / span)).toFixed(1)} ${y(value).toFixed(1)}`;
    });
    this.#line.setAttribute("d", this.#always || high > low ? steps.join("") : "");
    this.#title.textContent = known.length ? `In the last minute: ${low} to ${high}` : "No trend yet";
  }
}
