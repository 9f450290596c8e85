// @ts-check
// Chosen parameters over time, from when the tab was opened.

import { get, path } from "../api.js";
import { empty, field, fill, h, select, table, tag } from "../dom.js";
import { Catalog } from "./catalog.js";
import { Chart, MAX_SERIES, figure } from "./chart.js";
import { KEPT, LiveSamples } from "./samples.js";
import { isPlotted } from "./sparkline.js";

/** @import {Parameter, Value} from "./samples.js" */

const SPANS = [["60", "1 minute"], ["300", "5 minutes"], ["900", "15 minutes"], [String(KEPT), "1 hour"]];

/** How many measurements are shown to a user who has chosen none. */
const AT_FIRST = 2;

/** @param {import("./types.js").Tab} tab */
export default async function trend({ name, route, query, signal, watch }) {
  /** @type {{parameter?: Parameter, label: string}[]} */
  const entries = new Catalog(await get(`${route}/parameters`)).search("");
  const offered = new Map(entries.flatMap(({ parameter, label }) => (parameter && isPlotted(parameter) ? [[parameter.name, { parameter, label }]] : [])));
  if (offered.size === 0) return empty("This device has no numbers to plot");
  /** @type {Map<string, {samples: LiveSamples, cells: HTMLElement[], row: HTMLElement}>} */
  const chosen = new Map();
  const chart = new Chart(signal);
  const list = h("div.plotted");
  const span = select({ onchange: draw }, SPANS, "60");
  const choices = [...offered].map(([key, { label, parameter }]) => [key, parameter.unit ? `${label} (${parameter.unit})` : label]);
  const picker = select({}, choices);
  const adder = h("button", { onclick: () => follow(add(picker.value)) }, "Add to the chart");

  /** @param {string} key */
  function add(key) {
    const entry = offered.get(key);
    if (!entry || chosen.has(key) || chosen.size >= MAX_SERIES) return false;
    const cells = [h("td.value"), h("td"), h("td"), h("td")];
    const onclick = () => {
      follow(chosen.delete(key));
      picker.focus();
    };
    const row = h("tr", h("th", { scope: "row" }, entry.label), cells, h("td.actions", h("button", { onclick, "aria-label": `Hide ${entry.label}` }, "Hide")));
    chosen.set(key, { samples: new LiveSamples(entry.label, entry.parameter.unit), cells, row });
    return true;
  }

  /** @param {boolean} changed */
  function follow(changed) {
    if (!changed || signal.aborted) return;
    const all = [...chosen.values()];
    history.replaceState(null, "", path`#/device/${name}/trend?` + new URLSearchParams([...chosen.keys()].map((key) => ["name", key])));
    adder.disabled = chosen.size >= MAX_SERIES;
    fill(list, all.length ? table(["Parameter", "Now", "Quality", "Lowest", "Highest", ""], all.map(({ row }) => row)) : empty("Add a parameter to the chart"));
    const sample = () => {
      const now = Date.now() / 1000;
      all.forEach(({ samples }) => samples.sample(now));
      draw();
    };
    const handlers = {
      parameters: (/** @type {Parameter[]} */ some) => some.forEach((each) => chosen.get(each.name)?.samples.describe(each)),
      values: (/** @type {Value[]} */ some) => some.forEach((each) => chosen.get(each.name)?.samples.take(each)),
      tick: sample,
      lost() {
        all.forEach(({ samples }) => samples.lose());
        sample();
      },
    };
    all.forEach(({ samples }) => samples.lose("Waiting"));
    watch({ name: [...chosen.keys()] }, handlers);
    draw();
  }

  function draw() {
    const until = Date.now() / 1000;
    const from = until - Number(span.value);
    chart.show([...chosen.values()].map(({ samples }) => samples), from, until);
    for (const { samples, cells } of chosen.values()) {
      const seen = samples.values.flatMap((value, i) => (value != null && samples.times[i] >= from ? [value] : []));
      /** @param {?number} value */
      const text = (value) => [figure(value), value != null && h("span.unit", ` ${samples.unit}`)];
      const { state } = samples;
      fill(cells[0], text(samples.latest));
      fill(cells[1], state === "Good" || state === "Waiting" ? h("span.muted", state) : tag(state === "Bad" ? "bad" : "doubt", state));
      fill(cells[2], text(seen.length ? Math.min(...seen) : null));
      fill(cells[3], text(seen.length ? Math.max(...seen) : null));
    }
  }

  const measurements = [...offered].filter(([, { parameter }]) => parameter.traits.includes("DYNAMIC")).map(([key]) => key);
  (query.has("name") ? query.getAll("name") : measurements.slice(0, AT_FIRST)).forEach(add);
  follow(true);
  const hint = h("p.muted", `Up to ${MAX_SERIES} values, sampled once a second while this tab is open. A gap is a time with no good value.`);
  return h("section", h("div.toolbar", field("Parameter", picker), adder, h("div.actions", field("Show the last", span))), chart.element, list, hint);
}
