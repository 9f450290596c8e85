// @ts-check
// The steps after the acceptance: what the backup would change, the restore, and the record.

import { get, post } from "../api.js";
import { settingName, settingValue } from "../device/selection.js";
import { download } from "../device/transfer.js";
import { ask, attempt } from "../dialogs.js";
import { count, fill, h, notice, sentence, table } from "../dom.js";
import { buttonFor } from "../session.js";
import { forget, recall, remember, sourcePicker } from "./source.js";

/** @typedef {import("../device/selection.js").Step} Step */
/** @typedef {{written: Step[], equal: number, leftOut: Step[], different: Step[], warning: string}} Verified */

/** @param {Step[]} steps */
const settings = (steps) =>
  table(
    ["Setting", "In the new device", "In the backup", ""],
    steps.map(({ setting }) => [settingName(setting), settingValue(setting.left), h("b", settingValue(setting.right)), h("small", sentence(setting.note))]),
  );

/** @param {Verified} verified */
function findings({ written, equal, leftOut, different, warning }) {
  const tally = `${written.length} written, ${equal} equal, ${leftOut.length} left out.`;
  const verdict = () => {
    if (different.length) return notice("doubt", h("b", `${count(different.length, "setting")} ${different.length === 1 ? "differs" : "differ"} from the backup. `), tally);
    if (!written.length && !equal) return notice("doubt", "No setting could be compared. ", tally);
    return notice("good", `Every setting ${leftOut.length ? "that was not left out " : ""}is as in the backup. `, tally);
  };
  /** @type {(steps: Step[], what: string) => unknown} */
  const folded = (steps, what) => steps.length > 0 && h("details", h("summary", `${count(steps.length, "setting")} ${what}`), settings(steps));
  return [warning && notice("doubt", `In this backup, ${warning}.`), verdict(), different.length > 0 && settings(different), folded(written, "written"), folded(leftOut, "left out")];
}

/**
 * Gives the contents of the second and the third step.
 * @param {{name: string, route: string}} device
 * @param {import("./units.js").Standing} standing
 * @param {() => Promise<void>} finished
 */
export async function restoreSteps({ name, route }, standing, finished) {
  const snapshots = await get(`${route}/snapshots`, {});
  const [picker, result, ending] = [h("div"), h("div"), h("div")];
  let choice = recall(name, standing);
  let latest = 0;

  function showPicker() {
    const focused = picker.contains(document.activeElement) && document.activeElement?.id;
    fill(picker, sourcePicker(standing, snapshots, choice, (next) => {
      remember(name, standing, (choice = next));
      showPicker();
      check();
    }));
    if (focused) document.getElementById(focused)?.focus();
  }

  /** @param {string} doubt what the user must confirm first, if anything */
  function offerFinish(doubt) {
    const body = { ...choice.source, device: standing.now.text };
    const run = () => post(`${route}/replacement/finish`, body).then(forget).then(finished);
    const confirm = () => ask("Finish the replacement?", { body: h("p", doubt, " The audit trail will say so."), action: "Finish anyway", grave: true, run });
    fill(
      ending,
      h("p", body.from ? "The server reads the device once more, and records in the audit trail what it finds." : "The audit trail records that no settings were verified."),
      buttonFor("ENGINEER", body.from ? "Verify and finish" : "Finish without a backup", doubt ? confirm : attempt(run), doubt ? "" : ".primary"),
    );
  }

  async function check() {
    const own = ++latest;
    const { source } = choice;
    fill(ending, h("p.muted", "First compare the device with a backup, or choose none."));
    if (!source.from) {
      fill(result, notice("plain", "Without a backup, set the device up under Parameters, and then finish here."));
      return offerFinish("No settings are verified.");
    }
    fill(result, h("p.muted", "Comparing with the device…"));
    const again = h("button", { type: "button", onclick: check }, "Compare again");
    try {
      /** @type {Verified} */
      const verified = await post(`${route}/replacement/check`, { ...source, device: standing.now.text });
      if (own !== latest) return;
      const differs = verified.different.length > 0;
      const restore = buttonFor("ENGINEER", "Choose what to restore", () => download(`Restore onto ${name}`, name, route, source, check), differs ? ".primary" : "");
      fill(result, findings(verified), h("div.switch", restore, again));
      offerFinish(differs ? "Some settings still differ from the backup." : "");
    } catch (failure) {
      if (own === latest) fill(result, notice("bad", /** @type {Error} */ (failure).message), again);
    }
  }

  showPicker();
  check();
  return [[picker, result], ending];
}
