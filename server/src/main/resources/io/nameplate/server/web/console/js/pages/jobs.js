// @ts-check
// Work on many devices: the latest jobs, or one with its progress and each device's result.

import { get, path, remove, url } from "../api.js";
import { attempt } from "../dialogs.js";
import { count, empty, fill, h, notice, sentence, table, tag, time } from "../dom.js";
import { deviceLink } from "../health.js";
import { Pager } from "../pager.js";
import { chip } from "../plant/chip.js";
import { liveList } from "../plant/redraw.js";
import { areaText, byText, number } from "../plant/words.js";
import { may, session } from "../session.js";

/**
 * @typedef {{id: number, kind: string, subject: string, user: string, started: string, ended: boolean, cancelled: ?string,
 *   total: number, counts: Record<string, number>, file: boolean}} Job
 */
/** @typedef {{device: string, outcome: string, text: string}} Result */

/** @type {Record<string, [string, string]>} the style and the words, with what most needs a look first */
const outcomes = { FAILED: ["bad", "Failed"], CHECK: ["doubt", "To check"], DONE: ["good", "Done"], CANCELLED: ["plain", "Cancelled"] };
const order = Object.keys(outcomes);
const PATIENCE = 4000;

/** @param {{parts: string[], signal: AbortSignal}} page */
export default function jobs({ parts: [id], signal }) {
  return id ? oneJob(path`/jobs/${id}`, signal) : allJobs(signal);
}

/** @param {Job} job */
function titleOf({ kind, subject, total }) {
  const devices = count(total, "device");
  if (kind === "backup") return `Back up ${devices}${subject && `: ${subject}`}`;
  if (kind === "compare") return `Compare ${devices} with ${subject}`;
  if (kind === "area") return subject ? `Move ${devices} to ${areaText(subject)}` : `Remove the area of ${devices}`;
  return `Export the settings of ${devices}`;
}

/** @param {Job} job */
const handled = ({ counts }) => counts.DONE + counts.CHECK + counts.FAILED;

/** @param {Job} job */
const mayCancel = (job) => may("ADMINISTRATOR") || job.user === /** @type {{user?: string}} */ (session).user;

/** @param {Job} job */
function stateOf(job) {
  const share = `${number(handled(job))} of ${count(job.total, "device")}`;
  if (!job.ended) return `${job.cancelled ? "Stopping" : "Running"}: ${share}`;
  if (job.counts.CANCELLED) return `Stopped after ${share}: ${job.cancelled}`;
  return job.counts.DONE === job.total ? "Finished" : `Finished, with ${count(job.total - job.counts.DONE, "device")} to look at`;
}

/**
 * Runs `step` again and again until it gives true, and says in `trouble` while it fails or hangs.
 * @param {() => Promise<boolean>} step
 * @param {HTMLElement} trouble
 * @param {AbortSignal} signal
 * @param {number} pause
 */
async function repeat(step, trouble, signal, pause) {
  const warn = (/** @type {string} */ why) => fill(trouble, notice("bad", why));
  while (!signal.aborted) {
    const late = setTimeout(() => warn("The server does not answer. What is shown may be out of date."), PATIENCE);
    try {
      const ended = await step();
      fill(trouble);
      if (ended) return;
    } catch (failure) {
      const { message, status } = /** @type {Error & {status?: number}} */ (failure);
      warn(message);
      if (status && status < 500) return;
    } finally {
      clearTimeout(late);
    }
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

/** @param {AbortSignal} signal */
function allJobs(signal) {
  const [trouble, list] = [h("div"), table(["Job", "State", "Results", "Started", "By"], [])];
  const none = empty("No jobs since the server started", h("p", "Select devices in the ", h("a", { href: "#/plant" }, "plant"), " to back them up, compare or export them."));
  const show = liveList(list.querySelector("tbody"), (/** @type {Job} */ job) => {
    const results = order.filter((key) => job.counts[key]).map((key) => [tag(outcomes[key][0], `${outcomes[key][1]} ${number(job.counts[key])}`), " "]);
    const link = h("a", { href: `#/jobs/${job.id}`, "data-key": job.id }, titleOf(job));
    return h("tr", [link, stateOf(job), results, time(job.started), job.user].map((cell) => h("td", cell)));
  });
  list.hidden = none.hidden = true;
  const load = async () => {
    const all = await get("/jobs");
    show(all);
    list.hidden = !(none.hidden = all.length > 0);
    return false;
  };
  repeat(load, trouble, signal, 1000);
  return [h("div.title", h("h1", "Jobs")), trouble, list, none];
}

/**
 * @param {string} route
 * @param {AbortSignal} signal
 */
async function oneJob(route, signal) {
  /** @type {{job: Job, results: Result[]}} */
  const report = await get(route);
  let only = "";
  const pager = new Pager(100, draw);
  const toggle = (/** @type {string} */ key) => {
    only = only === key ? "" : key;
    pager.rewind();
    draw();
  };
  const chips = order.map((key) => chip(tag(...outcomes[key]), () => toggle(key)));
  const [trouble, state, bar] = [h("div"), h("b", { role: "status" }), h("progress", { "aria-label": "Progress" })];
  const hint = h("small", "The server goes on if you leave this page. Find it again under Jobs.");
  const cancel = h("button", { type: "button", onclick: attempt(() => remove(route)) }, "Cancel the rest");
  const save = h("a.button", { href: url(`${route}/file`), download: true });
  const list = table(["Result", "Device", "What happened", ""], []);
  const show = liveList(list.querySelector("tbody"), (/** @type {Result} */ result) => resultRow(report.job, result));

  function draw() {
    const { job, results } = report;
    const rank = (/** @type {Result} */ result) => order.indexOf(result.outcome);
    const wanted = results.filter(({ outcome }) => !only || outcome === only);
    show(pager.slice(wanted.sort((a, b) => rank(a) - rank(b) || byText(a.device, b.device))));
    chips.forEach((each, i) => each.show(job.counts[order[i]], only === order[i]));
    state.textContent = stateOf(job);
    Object.assign(bar, { max: job.total, value: handled(job), hidden: job.ended });
    hint.hidden = job.ended;
    cancel.hidden = job.ended || Boolean(job.cancelled) || !mayCancel(job);
    save.hidden = !job.file;
    save.textContent = `Save the file (${count(job.counts.DONE + job.counts.CHECK, "device")})`;
    list.hidden = wanted.length === 0;
  }

  async function load() {
    const news = await get(route, { from: report.results.length });
    Object.assign(report, { job: news.job, results: report.results.concat(news.results) });
    draw();
    return report.job.ended;
  }

  draw();
  if (!report.job.ended) repeat(load, trouble, signal, 400);
  const by = h("span.muted", `Started by ${report.job.user} at `, time(report.job.started));
  return [
    h("div.title", h("h1", titleOf(report.job)), by, h("div.actions", h("a.button", { href: "#/plant" }, "Back to the plant"))),
    trouble,
    h("div.job", h("div", state, bar, hint), cancel, save),
    h("section", h("div.toolbar", h("div.chips", chips.map(({ element }) => element))), list, pager.element),
  ];
}

/**
 * @param {Job} job
 * @param {Result} result
 */
function resultRow({ kind, subject }, { device, outcome, text }) {
  const link = (/** @type {string} */ href, /** @type {string} */ words) => h("a", { href, "data-key": device }, words);
  const next = [
    kind === "compare" && outcome === "CHECK" && link(path`#/device/${device}/compare?left=${`device:${subject}`}&right=online`, "Show differences"),
    kind === "backup" && outcome !== "CANCELLED" && link(path`#/device/${device}/snapshots`, "Show snapshots"),
  ];
  return h("tr", h("td", tag(...outcomes[outcome])), h("th", { scope: "row" }, deviceLink(device)), h("td", sentence(text)), h("td.actions", next));
}
