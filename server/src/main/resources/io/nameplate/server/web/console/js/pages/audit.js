// The audit trail, with filters and an export.

import { get, url } from "../api.js";
import { attempt } from "../dialogs.js";
import { empty, field, fill, h, select, table, tag, time, words } from "../dom.js";
import { deviceLink } from "../health.js";

const PAGE = 100;
const OUTCOMES = { DONE: "good", PENDING: "doubt", UNKNOWN: "doubt", REFUSED: "plain", FAILED: "bad" };

export default async function audit() {
  const actions = (await get("/openapi.json")).components.schemas.AuditEntry.properties.action.enum;
  const list = h("div");
  const more = h("button", { onclick: attempt(() => load(entries)) }, "Show older entries");
  const csv = h("a.button", { download: true }, "Export as CSV");
  const refresh = attempt((event) => {
    event.preventDefault();
    return load([]);
  });
  const form = h("form.toolbar", { onsubmit: refresh, onchange: refresh }, [
    field("Text", h("input", { name: "text", type: "search" })),
    field("Device", h("input", { name: "device", size: 16 })),
    field("User", h("input", { name: "user", size: 10 })),
    field("Action", select({ name: "action" }, [["", "Any"], ...actions.map((each) => [each, words(each)])])),
    field("From", h("input", { name: "from", type: "date" })),
    field("To", h("input", { name: "until", type: "date" })),
    h("button", "Apply"),
  ]);
  let entries, asked;

  async function load(newer) {
    const mine = (asked = {});
    const given = Object.fromEntries(new FormData(form));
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

function row({ time: when, user, door, action, device, subject, oldValue, newValue, outcome, detail }) {
  const clip = (text) => h("span.clip", { title: text }, text);
  return [
    time(when),
    [user, h("small", door)],
    words(action),
    device && deviceLink(device),
    clip(subject),
    clip(oldValue == null ? newValue : `${oldValue} → ${newValue ?? "–"}`),
    [tag(OUTCOMES[outcome], words(outcome)), h("small", detail)],
  ];
}
