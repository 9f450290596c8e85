// @ts-check
// The audit trail, with filters and an export.

import { get, url } from "../api.js";
import { attempt } from "../dialogs.js";
import { empty, field, fill, h, select, table, time } from "../dom.js";
import { actionText, changeOf, outcomeOf, subjectOf, whatOf, whoOf } from "../entries.js";
import { deviceLink } from "../health.js";

/** @import {Entry} from "../entries.js" */

const PAGE = 100;

/** @param {{query: URLSearchParams}} page */
export default async function audit({ query }) {
  /** @type {string[]} */
  const actions = (await get("/openapi.json")).components.schemas.AuditEntry.properties.action.enum;
  const choices = actions.map((each) => [each, actionText(each)]).sort((a, b) => a[1].localeCompare(b[1]));
  const list = h("div.entries");
  const more = h("button", { onclick: attempt(() => load(entries)) }, "Show older entries");
  const csv = h("a.button", { download: true }, "Export as CSV");
  const refresh = attempt((/** @type {Event} */ event) => {
    event.preventDefault();
    return load([]);
  });
  const form = h("form.toolbar", { onsubmit: refresh, onchange: refresh }, [
    field("Stored text", h("input", { name: "text", type: "search", placeholder: "Name, value or cause" })),
    field("Device", h("input", { name: "device", size: 16, value: query.get("device") })),
    field("User", h("input", { name: "user", size: 10 })),
    field("Action", select({ name: "action" }, [["", "Any"], ...choices])),
    field("From", h("input", { name: "from", type: "date" })),
    field("To", h("input", { name: "until", type: "date" })),
    h("button", "Apply"),
  ]);
  /** @type {Entry[]} */
  let entries = [];
  let asked = 0;

  /** @param {Entry[]} newer */
  async function load(newer) {
    const mine = ++asked;
    const given = Object.fromEntries(new FormData(form));
    /** @type {(day: unknown, clock: string) => unknown} */
    const instant = (day, clock) => day && new Date(`${day}T${clock}`).toISOString();
    const filters = { ...given, from: instant(given.from, "00:00"), until: instant(given.until, "23:59:59.999") };
    const page = await get("/audit", { ...filters, limit: PAGE, before: newer.at(-1)?.id });
    if (mine !== asked) return;
    entries = [...newer, ...page];
    csv.href = url("/audit.csv", filters);
    more.hidden = page.length < PAGE;
    const headings = ["Time", "User", "Action", "Device", "Subject", "Change", "Outcome"];
    fill(list, entries.length ? table(headings, entries.map(row)) : empty("No entries"));
  }

  await load([]);
  return [h("div.title", h("h1", "Audit trail"), h("div.actions", csv)), h("section", form, list, h("div.pager", more))];
}

/** @param {Entry} entry */
const row = (entry) => [time(entry.time), whoOf(entry), whatOf(entry), entry.device && deviceLink(entry.device), subjectOf(entry), changeOf(entry), outcomeOf(entry)];
