// @ts-check
// Collects a parameter's live values as a series for the chart, for as long as the page is open.

/** @typedef {{name: string, unit: string, traits: string[]}} Parameter */
/** @typedef {{name: string, value: unknown, quality: string}} Value */

/** In seconds. */
export const KEPT = 3600;

/** Nothing is known of a longer pause between two samples, in seconds. */
const SILENCE = 3;

export class LiveSamples {
  /** @type {number[]} */
  times = [];
  /** @type {(?number)[]} */
  values = [];
  /** Why there is no value, or Good. */
  state = "Waiting";
  /** @type {?number} */
  #latest = null;
  #inUse = true;

  /**
   * @param {string} label
   * @param {string} unit
   */
  constructor(label, unit) {
    this.label = label;
    this.unit = unit;
  }

  get latest() {
    return this.#inUse ? this.#latest : null;
  }

  /**
   * What was sampled in another unit would be wrong on the new axis.
   * @param {Parameter} parameter
   */
  describe({ unit, traits }) {
    if (unit !== this.unit) [this.unit, this.times, this.values, this.#latest, this.state] = [unit, [], [], null, "Waiting"];
    this.#inUse = !traits.includes("INVALID");
  }

  /** @param {Value} reading */
  take({ value, quality }) {
    this.#latest = quality === "Good" && typeof value === "number" ? value : null;
    this.state = quality !== "Good" ? quality : !this.#inUse ? "Not in use" : this.#latest == null ? "Not a number" : "Good";
  }

  /** Until the next value comes, there is none. */
  lose(state = "Stale") {
    [this.#latest, this.state] = [null, state];
  }

  /** @param {number} now in seconds since 1970 */
  sample(now) {
    const last = this.times.at(-1) ?? now - 1;
    if (now <= last) return;
    if (now - last > SILENCE) this.#add(last + 1, null);
    this.#add(now, this.latest);
    const old = this.times.findIndex((at) => at >= now - KEPT);
    this.times.splice(0, old);
    this.values.splice(0, old);
  }

  /**
   * @param {number} at
   * @param {?number} value
   */
  #add(at, value) {
    this.times.push(at);
    this.values.push(value);
  }
}
