// Uploads and downloads: what would change, the confirmation, the progress and the result.

import { follow, post } from "../api.js";
import { Dialog } from "../dialogs.js";
import { count, h, notice, sentence, table, tag, words } from "../dom.js";

export const settingName = ({ label, name }) => [label, label !== name && h("small.code", name)];
export const settingValue = (text) => (text == null ? h("span.muted", "–") : text === "" ? h("span.muted", "(empty)") : text);

export function upload(route, done) {
  const dialog = new Dialog("Upload from the device");
  dialog.step({
    body: h("p", "The device's present values replace the offline values. The device is not changed."),
    action: "Upload",
    grave: true,
    run: () => post(`${route}/upload`).then((started) => watch(dialog, route, started, done)),
  });
}

/** `source` is as the API's download takes it. */
export function download(title, device, route, source, done = () => {}) {
  const dialog = new Dialog(title);
  dialog.step({ body: [h("p", "Comparing with the device…"), h("progress", { "aria-label": "Comparing" })], back: "Cancel" });
  dialog.guard(async () => {
    const { plan, steps } = await post(`${route}/download/preview`, source);
    const writes = steps.filter((each) => each.step === "DIFFERS");
    const others = report(steps.filter((each) => each.step === "SKIPPED" || each.step === "FAILED"));
    if (!writes.length) return dialog.step({ body: [notice("plain", "There is nothing to write."), others] });
    dialog.step({
      body: [
        table(["Setting", "Old", "New"], writes.map(({ setting }) => [settingName(setting), settingValue(setting.left), h("b", settingValue(setting.right))])),
        others,
        notice("doubt", "This is written to ", h("b", device), " at once."),
      ],
      action: `Write ${count(writes.length, "setting")}`,
      grave: true,
      run: () => post(`${route}/download`, { ...source, plan }).then((started) => watch(dialog, route, started, done)),
    });
  });
}

function watch(dialog, route, { id }, done) {
  const bar = h("progress", { max: 1, value: 0, "aria-label": "Transfer" });
  dialog.step({ body: [bar, h("p.muted", "The transfer goes on if you close this. Its outcome is in the audit trail.")] });
  return dialog.guard(async () => {
    const { failure, steps } = await follow(`${route}/transfer`, dialog.signal, (now) => {
      if (now.id !== id) throw new Error("Another transfer has started since. The outcome of this one is in the audit trail.");
      bar.value = now.progress;
      return now.ended;
    });
    const tally = ["UPLOADED", "WRITTEN", "UNCHANGED", "SKIPPED", "FAILED"]
      .map((step) => [steps.filter((each) => each.step === step).length, step.toLowerCase()])
      .filter(([number]) => number > 0)
      .map((pair) => pair.join(" "));
    dialog.step({
      body: [
        failure ? notice("bad", `The transfer is incomplete. ${sentence(failure)}`) : notice("good", "The transfer is complete."),
        tally.length > 0 && h("p", `${tally.join(", ")}.`),
        report(steps.filter((each) => each.step === "SKIPPED" || each.step === "FAILED")),
      ],
    });
    done();
  });
}

function report(steps) {
  const rows = steps.map(({ step, setting }) => [settingName(setting), tag(step === "FAILED" ? "bad" : "plain", words(step)), sentence(setting.note)]);
  const open = steps.some((each) => each.step === "FAILED");
  return rows.length > 0 && h("details", { open }, h("summary", `${count(rows.length, "setting")} left out`), table(["Setting", "", "Why"], rows));
}
