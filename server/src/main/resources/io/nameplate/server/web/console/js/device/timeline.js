// @ts-check
// What has happened to a device: health, writes, drift, backups and replacements, newest first.

import { get, path } from "../api.js";
import { attempt } from "../dialogs.js";
import { empty, fill, h, sentence, table, tag, time } from "../dom.js";
import { changeOf, outcomeOf, subjectOf, whatOf, whoOf } from "../entries.js";
import { health } from "../health.js";
import { Merge } from "./merge.js";

/** @import {Entry} from "../entries.js" */
/** @typedef {{id: number, time: string, cells: ?unknown[]}} Line */
/** @typedef {(before: number | undefined) => Promise<Line[]>} Source */

const PAGE = 50;

/** How many pages of what is not shown are passed over for one click. */
const MAX_PAGES = 10;

/** These change nothing in the device, and stay in the audit trail. */
const LEFT_OUT = ["LOCK", "UNLOCK", "RAW_READ"];

/** @param {import("./types.js").Tab} tab */
export default async function timeline({ name, route, query }) {
  /** @type {Record<string, () => Source[]>} */
  const kinds = {
    All: () => [states(route), entries(name), backups(name, route)],
    Health: () => [states(route)],
    Writes: () => ["WRITE", "DOWNLOAD", "METHOD", "RAW_WRITE"].map((action) => entries(name, action)),
    Drift: () => ["DRIFT", "REFERENCE"].map((action) => entries(name, action)),
    Backups: () => [backups(name, route)],
    Replacements: () => ["REPLACED", "WRONG_DEVICE", "ACCEPT", "REPLACEMENT"].map((action) => entries(name, action)),
  };
  const list = h("div.entries.timeline");
  const older = h("button", { onclick: attempt(() => more()) }, "Show older events");
  const filters = Object.keys(kinds).map((kind) => h("button.chip", { value: kind, onclick: attempt(() => choose(kind)) }, kind));
  let chosen = "All";
  /** @type {() => Promise<void>} */
  let more;

  /** @param {string} kind */
  function choose(kind) {
    const merge = new Merge(kinds[kind](), PAGE);
    /** @type {unknown[][]} */
    const rows = [];
    let busy = false;
    const mine = async () => {
      if (busy) return;
      busy = true;
      try {
        const wanted = rows.length + PAGE / 2;
        for (let pages = 0; pages < MAX_PAGES && rows.length < wanted && !merge.ended; pages++) {
          rows.push(...(await merge.next()).flatMap((line) => (line.cells ? [[time(line.time), ...line.cells]] : [])));
        }
      } finally {
        busy = false;
      }
      if (more !== mine) return;
      older.hidden = merge.ended;
      fill(list, rows.length ? table(["Time", "Event", "Subject", "Change or cause", "By", "Outcome"], rows) : empty("No events of this kind"));
    };
    [chosen, more] = [kind, mine];
    filters.forEach((button) => (button.ariaPressed = String(button.value === kind)));
    return mine();
  }

  await choose(Object.keys(kinds).find((kind) => kind.toLowerCase() === query.get("kind")) ?? chosen);
  const actions = [h("a.button", { href: path`#/audit?device=${name}` }, "Open in the audit trail"), h("button", { onclick: attempt(() => choose(chosen)) }, "Refresh")];
  return h("section", h("div.toolbar", h("div.chips", { role: "group", "aria-label": "Events" }, filters), h("div.actions", actions)), list, h("div.pager", older));
}

/**
 * @param {string} route
 * @returns {Source}
 */
function states(route) {
  /** @type {Map<number | undefined, string>} */
  const began = new Map();
  return async (before) => {
    /** @type {{id: number, time: string, health: string, reasons: string[], connected: boolean}[]} */
    const page = await get(`${route}/history`, { before, limit: PAGE });
    return page.map((each, i) => {
      began.set(each.id, each.time);
      const end = began.get(i === 0 ? before : page[i - 1].id);
      const length = duration((end ? Date.parse(end) : Date.now()) - Date.parse(each.time));
      const state = each.connected ? health(each.health) : health(each.health, "Not connected");
      return { ...each, cells: [state, "Health", sentence(each.reasons.join("; ")), "", end ? `Lasted ${length}` : h("b", `For ${length} so far`)] };
    });
  };
}

/**
 * @param {string} device
 * @param {string} [action]
 * @returns {Source}
 */
const entries = (device, action) => async (before) => {
  /** @type {Entry[]} */
  const page = await get("/audit", { device, action, before, limit: PAGE });
  return page.map((each) => {
    // A snapshot that was taken has its line among the backups.
    const hidden = LEFT_OUT.includes(each.action) || (each.action === "SNAPSHOT" && each.outcome === "DONE" && each.oldValue == null);
    return { ...each, cells: hidden ? null : [whatOf(each), subjectOf(each), changeOf(each), whoOf(each), outcomeOf(each)] };
  });
};

/**
 * @param {string} name
 * @param {string} route
 * @returns {Source}
 */
const backups = (name, route) => async (before) => {
  /** @type {{id: number, time: string, user: string, label: string, kind: string, reference: boolean, warning: string}[]} */
  const all = before === undefined ? await get(`${route}/snapshots`) : [];
  return all.map((each) => ({
    ...each,
    cells: [
      each.kind === "TAKEN" || each.user ? "Snapshot" : "Timed backup",
      [h("a", { href: path`#/device/${name}/compare?left=snapshot:${each.id}` }, each.label || `Snapshot ${each.id}`), each.reference && h("small", "The reference")],
      sentence(each.warning),
      each.user || h("span.muted", "Nameplate"),
      each.warning ? tag("doubt", "Incomplete") : tag("good", "Saved"),
    ],
  }));
};

/**
 * In its two largest units.
 * @param {number} millis
 */
export function duration(millis) {
  const seconds = Math.max(0, Math.round(millis / 1000));
  const [days, hours, minutes] = [Math.floor(seconds / 86400), Math.floor(seconds / 3600) % 24, Math.floor(seconds / 60) % 60];
  if (days) return `${days} d ${hours} h`;
  if (hours) return `${hours} h ${minutes} min`;
  if (minutes) return `${minutes} min ${seconds % 60} s`;
  return seconds ? `${seconds} s` : "under 1 s";
}
