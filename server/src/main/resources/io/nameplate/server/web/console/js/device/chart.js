// @ts-check
// Draws values over time, whatever their source. Each unit has a plot of its own, so no line is read against the wrong axis.

import uPlot from "../../lib/uplot/dist/uPlot.esm.js";
import { fill, h, svg } from "../dom.js";

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {string} unit
 * @property {number[]} times rising, in seconds since 1970
 * @property {(?number)[]} values one for each time; null is a gap
 */

/** Lines differ in their dashes as well as in their colour. */
const DASHES = [[], [9, 5], [2, 4], [12, 4, 2, 4], [5, 5], [18, 6]];
export const MAX_SERIES = DASHES.length;

/** @param {string} name */
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);

/** @param {number} seconds */
const stamp = (seconds) => new Date(seconds * 1000).toLocaleString("sv");

/** @param {?number} value */
export const figure = (value) => (value == null ? "–" : String(Number.isInteger(value) ? value : Number(value.toPrecision(7))));

export class Chart {
  element = h("div.chart");
  /** @type {uPlot[]} */
  #plots = [];
  #layout = "";

  /** @param {AbortSignal} signal ends the chart */
  constructor(signal) {
    const sizes = new ResizeObserver(() => this.#plots.forEach((plot) => plot.setSize({ width: this.element.clientWidth, height: plot.height })));
    sizes.observe(this.element);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#plots.forEach((plot) => plot.redraw()), { signal });
    signal.addEventListener("abort", () => {
      sizes.disconnect();
      this.#plots.splice(0).forEach((plot) => plot.destroy());
    });
  }

  /**
   * @param {Series[]} all at most MAX_SERIES
   * @param {number} from in seconds since 1970
   * @param {number} until
   */
  show(all, from, until) {
    const groups = [...new Set(all.map(({ unit }) => unit))].map((unit) => all.filter((each) => each.unit === unit));
    if (this.#layout !== (this.#layout = JSON.stringify(all.map(({ label, unit }) => [label, unit])))) {
      this.#plots.forEach((plot) => plot.destroy());
      fill(this.element);
      this.#plots = groups.map((group) => this.#plot(group, all, groups.length > 1 ? 190 : 340));
    }
    groups.forEach((group, i) => {
      const plot = this.#plots[i];
      plot.batch(() => {
        plot.setData(uPlot.join(group.map(({ times, values }) => [times, values])), false);
        plot.setScale("x", { min: from, max: until });
      });
    });
  }

  /**
   * @param {Series[]} group of one unit
   * @param {Series[]} all
   * @param {number} height
   */
  #plot(group, all, height) {
    const { unit } = group[0];
    const lines = { stroke: colour("--line"), width: 1 };
    const axis = { stroke: colour("--muted"), grid: lines, ticks: lines, font: "12px system-ui", labelFont: "600 13px system-ui" };
    /** @param {Series} each */
    const line = (each) => {
      const stroke = colour(`--line-${all.indexOf(each) + 1}`);
      /** @type {uPlot.Series} */
      const drawn = { label: each.label, stroke, width: 2, dash: DASHES[group.indexOf(each)], value: (_, value) => (value == null ? "–" : `${figure(value)} ${unit}`) };
      // A value between two gaps has no line, and would not be seen.
      return { ...drawn, points: { show: false, size: 5, fill: stroke, filter: alone } };
    };
    const plot = new uPlot(
      {
        width: this.element.clientWidth || 600,
        height,
        padding: [12, 30, 0, 0],
        cursor: { sync: { key: "trend" }, drag: { x: false, y: false }, y: false },
        legend: { markers: { width: 0 } },
        series: [{ label: "Time", value: (_, at) => (at == null ? "–" : stamp(at)) }, ...group.map(line)],
        axes: [
          { ...axis, space: 90, size: 32, values: (_, ticks) => ticks.map((at) => (ticks[ticks.length - 1] - ticks[0] > 86400 ? stamp(at).slice(5, 16) : stamp(at).slice(11))) },
          { ...axis, label: unit || "No unit", size: 72, values: (_, ticks) => ticks.map(figure) },
        ],
      },
      [[], ...group.map(() => [])],
      this.element,
    );
    plot.root.querySelectorAll(".u-marker").forEach((marker, i) => i > 0 && marker.replaceWith(sample(all.indexOf(group[i - 1]), DASHES[i - 1])));
    Object.assign(plot.ctx.canvas, { role: "img", ariaLabel: `${group.map(({ label }) => label).join(", ")} over time${unit && `, in ${unit}`}` });
    return plot;
  }
}

/** @type {(plot: uPlot, series: number) => number[]} */
const alone = (plot, series) => [...plot.data[series]].flatMap((value, i, all) => (value != null && all[i - 1] == null && all[i + 1] == null ? [i] : []));

/**
 * A piece of a line, for the legend.
 * @param {number} index
 * @param {number[]} dash
 */
function sample(index, dash) {
  return svg("svg", { class: "sample", viewBox: "0 0 32 8", "aria-hidden": true }, svg("path", { d: "M0 4h32", stroke: `var(--line-${index + 1})`, "stroke-dasharray": dash.join(" ") || "none" }));
}
