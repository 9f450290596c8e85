// @ts-check
// Chosen parameters over time: from the history where they are recorded, else from when the tab was opened.

import { get, path } from "../api.js";
import { empty, field, fill, h, notice, select, table, tag } from "../dom.js";
import { Catalog } from "./catalog.js";
import { Chart, MAX_SERIES, figure } from "./chart.js";
import { RecordedSamples } from "./recorded.js";
import { KEPT, LiveSamples } from "./samples.js";
import { isPlotted } from "./sparkline.js";

/** @import {Parameter, Value} from "./samples.js" */

const SPANS = [["60", "1 minute"], ["300", "5 minutes"], ["900", "15 minutes"], [String(KEPT), "1 hour"]];

/** Only a recorded value goes back so far. */
const LONG_SPANS = [["28800", "8 hours"], ["86400", "1 day"], ["604800", "7 days"], ["2592000", "30 days"]];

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
  /** @type {{name: string, recorded: boolean}[]} */
  const kept = await get(`${route}/recorded/parameters`);
  const past = new RecordedSamples(route);
  const recorded = () => [...chosen.keys()].filter((key) => kept.some((each) => each.name === key));
  const faults = h("div");
  const saver = h("button", { onclick: save, hidden: kept.length === 0 }, "Download CSV");
  const chart = new Chart(signal);
  const list = h("div.plotted");
  const span = select({ onchange: draw }, kept.length ? [...SPANS, ...LONG_SPANS] : SPANS, "60");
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
    const row = h("tr", h("th", { scope: "row" }, entry.label, kept.some((each) => each.name === key && each.recorded) && [" ", h("small.muted", "Recorded")]), cells, h("td.actions", h("button", { onclick, "aria-label": `Hide ${entry.label}` }, "Hide")));
    chosen.set(key, { samples: new LiveSamples(entry.label, entry.parameter.unit), cells, row });
    return true;
  }

  /** @param {boolean} changed */
  function follow(changed) {
    if (!changed || signal.aborted) return;
    const all = [...chosen.values()];
    history.replaceState(null, "", path`#/device/${name}/trend?` + new URLSearchParams([...chosen.keys()].map((key) => ["name", key])));
    adder.disabled = chosen.size >= MAX_SERIES;
    saver.disabled = recorded().length === 0;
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
    past.refresh(recorded(), Number(span.value)).then((changed) => {
      if (!changed || signal.aborted) return;
      fill(faults, past.fault && notice("bad", `The recorded values are not shown. ${past.fault}`));
      draw();
    });
    const lines = [...chosen].map(([key, { samples, cells }]) => ({ samples, cells, line: past.before(key, samples) }));
    chart.show(lines.map(({ line }) => line), from, until);
    for (const { samples, cells, line } of lines) {
      const seen = line.values.flatMap((value, i) => (value != null && line.times[i] >= from ? [value] : []));
      /** @param {?number} value */
      const text = (value, unit = line.unit) => [figure(value), value != null && h("span.unit", ` ${unit}`)];
      const { state } = samples;
      fill(cells[0], text(samples.latest, samples.unit));
      fill(cells[1], state === "Good" || state === "Waiting" ? h("span.muted", state) : tag(state === "Bad" ? "bad" : "doubt", state));
      fill(cells[2], text(seen.length ? Math.min(...seen) : null));
      fill(cells[3], text(seen.length ? Math.max(...seen) : null));
    }
  }

  async function save() {
    try {
      const href = URL.createObjectURL(await get(`${route}/recorded.csv`, { name: recorded(), last: span.value }));
      h("a", { href, download: `${name}-history.csv` }).click();
      URL.revokeObjectURL(href);
      fill(faults);
    } catch (failure) {
      fill(faults, notice("bad", /** @type {Error} */ (failure).message));
    }
  }

  const measurements = [...offered].filter(([, { parameter }]) => parameter.traits.includes("DYNAMIC")).map(([key]) => key);
  const first = new Set([...kept.map((each) => each.name).filter((key) => offered.has(key)), ...measurements]);
  (query.has("name") ? query.getAll("name") : [...first].slice(0, AT_FIRST)).forEach(add);
  follow(true);
  const hint = h("p.muted", `Up to ${MAX_SERIES} values. One that is not recorded is sampled once a second while this tab is open. A gap is a time with no good value.`);
  return h("section", h("div.toolbar", field("Parameter", picker), adder, saver, h("div.actions", field("Show the last", span))), faults, chart.element, list, hint);
}
