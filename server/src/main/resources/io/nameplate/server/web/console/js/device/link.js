// The link's counters, and the latest exchanges.

import { get } from "../api.js";
import { empty, facts, fill, h, notice, table, tag } from "../dom.js";
import { may } from "../session.js";

const SHOWN = 100;

export default async function link({ route, signal }) {
  const [counters, list] = [h("div.nameplate"), h("div")];
  const paused = h("input", { type: "checkbox" });

  async function load() {
    const now = await get(`${route}/link`);
    fill(counters, facts([
      ["Round trips", now.requests.toLocaleString("en")],
      ["Errors", now.errors.toLocaleString("en")],
      ["Round-trip time", `${now.roundTripMillis.toFixed(1)} ms`],
      ["Poll load", `${Math.round(100 * now.pollLoad)} %`],
      ["Last error", now.lastError || "None"],
    ]));
    if (!may("ENGINEER")) return fill(list, notice("plain", "Seeing the exchanges needs the role engineer."));
    const rows = (await get(`${route}/exchanges`)).slice(-SHOWN).reverse().map(row);
    const advice = h("p", "Recording started when this tab was opened. The requests of all users appear here.");
    fill(list, rows.length ? table(["Time", "Service", "Path", "Data sent", "Status", "Reply", "ms"], rows) : empty("No exchanges yet", advice));
  }

  async function repeat() {
    if (!paused.checked && !document.hidden) await load().catch((failure) => fill(counters, notice("bad", failure.message)));
    if (!signal.aborted) setTimeout(repeat, 1000);
  }

  const readAll = () => get(`${route}/values`).catch((failure) => fill(list, notice("bad", failure.message)));
  await repeat();
  const tools = [h("h2", "Latest exchanges"), h("div.actions", h("label.check", paused, "Pause"), h("button", { onclick: readAll }, "Read all parameters"))];
  return [counters, h("section", h("div.toolbar", tools), list)];
}

function row({ time, service, path, request, succeeded, status, reply, roundTripMillis }) {
  const hex = (text) => h("span.code.clip", { title: text }, text);
  const clock = new Date(time).toLocaleTimeString("sv", { hour: "2-digit", minute: "2-digit", second: "2-digit" });
  return [clock, service, path, hex(request), succeeded ? "Success" : tag("bad", status), hex(reply), roundTripMillis.toFixed(1)];
}
