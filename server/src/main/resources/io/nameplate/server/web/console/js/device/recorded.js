// @ts-check
// The recorded values of a device's parameters, as series for the chart.

import { get } from "../api.js";

/** @import {Series} from "./chart.js" */
/** @typedef {{name: string, unit: string, times: number[], values: (?number)[]}} Line times in milliseconds */

/** How much earlier than a change the old value is drawn once more, in seconds. */
const STEP = 0.0005;

/**
 * A recorded value holds until the next, so its line has steps, and ends where a gap begins.
 * @param {Line} line
 * @param {number} until in seconds since 1970
 * @returns {Pick<Series, "times" | "values">}
 */
export function stepped({ times, values }, until) {
  return {
    times: times.flatMap((at, i) => [at / 1000, (i + 1 < times.length ? times[i + 1] / 1000 : until) - STEP]),
    values: values.flatMap((value) => [value, value]),
  };
}

export class RecordedSamples {
  /** Why the recorded values are not shown; empty if they are. */
  fault = "";
  /** @type {Map<string, Line>} */
  #lines = new Map();
  #until = 0;
  #asked = "";
  #askedAt = 0;
  #route;

  /** @param {string} route the device's */
  constructor(route) {
    this.#route = route;
  }

  /**
   * Asks the server if the choice has changed, or the values are old by the chart's scale.
   * @param {string[]} names
   * @param {number} last in seconds
   * @returns {Promise<boolean>} whether there is something new to draw
   */
  async refresh(names, last) {
    const asked = JSON.stringify([names, last]);
    if (asked === this.#asked && Date.now() - this.#askedAt < Math.max(5000, last * 2)) return false;
    [this.#asked, this.#askedAt] = [asked, Date.now()];
    try {
      /** @type {{to: string, series: Line[]}} */
      const { to, series } = names.length ? await get(`${this.#route}/recorded`, { name: names, last, points: 2000 }) : { to: "", series: [] };
      if (asked !== this.#asked) return false;
      [this.#lines, this.#until, this.fault] = [new Map(series.map((line) => [line.name, line])), Date.parse(to) / 1000, ""];
    } catch (failure) {
      if (asked !== this.#asked) return false;
      [this.#lines, this.fault] = [new Map(), /** @type {Error} */ (failure).message];
    }
    return true;
  }

  /**
   * The recorded values, and after them the live ones that have come since.
   * @param {string} name
   * @param {Series} live
   * @returns {Series}
   */
  before(name, live) {
    const line = this.#lines.get(name);
    if (!line) return live;
    const { times, values } = stepped(line, this.#until);
    const later = line.unit === live.unit ? live.times.flatMap((at, i) => (at > this.#until ? [i] : [])) : [];
    return { label: live.label, unit: line.unit, times: [...times, ...later.map((i) => live.times[i])], values: [...values, ...later.map((i) => live.values[i])] };
  }
}
