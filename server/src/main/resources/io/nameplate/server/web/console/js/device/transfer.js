// Uploads and downloads: what would change, the confirmation, the progress and the result.

import { follow, post } from "../api.js";
import { Dialog } from "../dialogs.js";
import { count, h, notice, sentence, table, tag, words } from "../dom.js";
import { differing, selectionOf, settingName, tickBoxes, writesJust } from "./selection.js";

export function upload(route, done) {
  const dialog = new Dialog("Copy the device to the offline values");
  dialog.step({
    body: h("p", "The device's present values replace the offline values. The device is not changed."),
    action: "Replace the offline values",
    grave: true,
    run: () => post(`${route}/upload`).then((started) => watch(dialog, route, started, done)),
  });
}

/** `source` is as the API's download takes it. */
export function download(title, device, route, source, done = () => {}) {
  const dialog = new Dialog(title);
  const preview = (selection) => post(`${route}/download/preview`, { ...source, ...selection });

  /** `rows` are all that differ; `shown` is the preview of `selection`, which says which are ticked. */
  function offer(rows, shown, selection, remark) {
    const { table: boxes, ticked } = tickBoxes(rows, shown.steps);
    const others = report(shown.steps.filter((each) => each.step === "FAILED" || (each.step === "SKIPPED" && !rows.some((row) => row.setting.name === each.setting.name))));
    const warning = shown.warning && notice("doubt", sentence(shown.warning), ".");
    if (!rows.length) return dialog.step({ body: [warning, notice("plain", "There is nothing to write."), others] });
    dialog.step({
      body: [remark && notice("doubt", remark), warning, boxes, others, notice("doubt", "What is ticked is written to ", h("b", device), " at once.")],
      action: "Write what is ticked",
      grave: true,
      async run() {
        const names = ticked();
        const chosen = selectionOf(rows, names);
        const now = JSON.stringify(chosen) === JSON.stringify(selection) ? shown : await preview(chosen);
        if (now.device !== shown.device) throw new Error("Nothing was written, because the device has changed since the preview.");
        if (!writesJust(now.steps, rows, names)) {
          return offer(differing(rows, now.steps), now, chosen, "Nothing was written yet: this choice changes what would be written. Look at the ticks again.");
        }
        if (!names.length) return dialog.close();
        await watch(dialog, route, await post(`${route}/download`, { ...source, ...chosen, plan: now.plan }), done);
      },
    });
  }

  dialog.step({ body: [h("p", "Comparing with the device…"), h("progress", { "aria-label": "Comparing" })], back: "Cancel" });
  dialog.guard(async () => {
    const first = await preview({});
    offer(differing([], first.steps), first, { include: [], exclude: [] });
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
      .map((step) => [steps.filter((each) => each.step === step).length, step === "UPLOADED" ? "copied" : step.toLowerCase()])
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
