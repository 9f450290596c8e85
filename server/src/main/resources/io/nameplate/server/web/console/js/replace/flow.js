// @ts-check
// The tab that leads through a replacement. The server knows which step is due, so a reload loses nothing.

import { follow, get, post } from "../api.js";
import { attempt } from "../dialogs.js";
import { empty, facts, fill, h, notice, sentence, tag, time } from "../dom.js";
import { buttonFor } from "../session.js";
import { restoreSteps } from "./restore.js";
import { backupFound, meaning, sideBySide } from "./units.js";

/** @typedef {import("./units.js").Standing} Standing */

const TITLES = ["Accept the new device", "Restore its settings", "Verify and record"];
const PAUSE = 2000;

/** @type {(due: number, contents: unknown[]) => HTMLElement} */
const steps = (due, contents) =>
  h("ol", TITLES.map((title, index) => h("li", { "aria-current": index === due && "step" }, h("h2", title, " ", index < due && tag("good", "Done")), contents[index])));

/** @param {import("./units.js").Entry} entry */
function record({ time: when, user, subject, oldValue, newValue, outcome, detail }) {
  return h("div.record", [
    h("h2", "The last replacement"),
    notice(outcome === "DONE" ? "plain" : "doubt", h("b", outcome === "DONE" ? "Finished. " : "Finished with differences. "), sentence(detail), "."),
    facts([["When", time(when)], ["By", user], ["Source", sentence(subject)], ["Old device", oldValue], ["New device", newValue]]),
    h("p", "This record is in the ", h("a", { href: "#/audit" }, "audit trail"), "."),
  ]);
}

/** @param {{name: string, route: string, signal: AbortSignal}} device */
export default async function replace({ name, route, signal }) {
  const content = h("section.replace", { tabindex: -1 });
  let shown = "";

  /** @param {Standing} standing */
  async function build(standing) {
    if (standing.stage === "NONE") {
      const advice = h("p", `To replace ${name}, give the new device the same address, slot or port, and connect it. This page then leads you on.`);
      return [standing.finished && record(standing.finished), empty("No replacement is under way", advice)];
    }
    if (standing.stage === "RESTORE") return steps(1, [sideBySide(standing), ...(await restoreSteps({ name, route }, standing, refresh))]);
    const accept = attempt(() => post(`${route}/replacement/accept`, { device: standing.now.text }).finally(refresh));
    const button = buttonFor("ENGINEER", "Accept the new device", accept, ".primary");
    return steps(0, [
      [sideBySide(standing), meaning(standing), backupFound(standing), h("p", `Accepting takes the new device to be ${name}. It writes nothing.`), button],
      h("p.muted", "See what the backup would change, and tick what to write."),
      h("p.muted", "The server reads the settings back, and records the result in the audit trail."),
    ]);
  }

  /** @param {Standing} standing */
  async function show(standing) {
    const key = JSON.stringify(standing);
    if (shown === (shown = key)) return;
    const built = await build(standing).catch((failure) => ((shown = ""), notice("bad", failure.message)));
    if (shown && shown !== key) return;
    const hadFocus = content.contains(document.activeElement);
    fill(content, built);
    if (hadFocus) content.focus();
  }

  const refresh = async () => show(await get(`${route}/replacement`, {}));
  await refresh();
  // The device's own stream does not tell when one wrong device follows another.
  follow(`${route}/replacement`, signal, (/** @type {Standing} */ now) => void show(now), PAUSE).catch(
    (failure) => signal.aborted || content.prepend(notice("bad", failure.message, " Reload the page to go on.")),
  );
  return content;
}
