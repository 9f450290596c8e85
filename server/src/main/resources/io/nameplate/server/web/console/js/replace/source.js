// @ts-check
// The choice of the backup to restore. It outlasts a reload of the page.

import { textOf } from "../device/snapshots.js";
import { attempt } from "../dialogs.js";
import { field, h, select } from "../dom.js";
import { isSameProduct } from "./units.js";

/** @typedef {import("./units.js").Snapshot} Snapshot */
/** @typedef {import("./units.js").Standing} Standing */
/** @typedef {{from?: string, backup?: string, otherRevision?: boolean}} Source as a download takes it; empty for none */
/** @typedef {{source: Source, file?: string}} Choice */

const KEY = "replacement";

/** @type {(name: string, standing: Standing) => string} */
const subject = (name, { before, now, backup }) => JSON.stringify([name, before?.text, now.text, backup?.id]);

/** @type {(name: string, standing: Standing) => Choice} */
export function recall(name, standing) {
  const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  if (kept?.subject === subject(name, standing)) return kept.choice;
  return { source: standing.backup ? { from: `snapshot:${standing.backup.id}` } : {} };
}

/** @type {(name: string, standing: Standing, choice: Choice) => void} */
export function remember(name, standing, choice) {
  forget();
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ subject: subject(name, standing), choice }));
  } catch {
    // A file too large to keep must be chosen again after a reload.
  }
}

export const forget = () => sessionStorage.removeItem(KEY);

/** @type {(snapshot: Snapshot, standing: Standing) => string} */
function title({ id, time, label, kind, serialNumber, warning }, { backup, before, now }) {
  const ofNew = serialNumber === now.serialNumber && serialNumber !== before?.serialNumber;
  return [
    `${id === backup?.id ? "Last good backup: " : ""}${new Date(time).toLocaleString("sv")}`,
    ofNew ? "of the new device" : `serial ${serialNumber}`,
    label || (kind === "TAKEN" ? "" : "timed"),
    warning && "incomplete",
  ].filter(Boolean).join(", ");
}

/**
 * @param {Standing} standing
 * @param {Snapshot[]} snapshots
 * @param {Choice} choice
 * @param {(choice: Choice) => void} chosen
 */
export function sourcePicker(standing, snapshots, choice, chosen) {
  const { source, file } = choice;
  const fitting = snapshots.filter((each) => isSameProduct(each, standing.now));
  const options = [...(file ? [["backup", `The file ${file}`]] : []), ...fitting.map((each) => [`snapshot:${each.id}`, title(each, standing)]), ["", "No backup"]];
  const list = /** @type {HTMLSelectElement} */ (select({ id: "replace-source" }, options, source.from ?? ""));
  list.onchange = () => chosen({ source: list.value ? { from: list.value } : {} });

  const picker = /** @type {HTMLInputElement} */ (h("input", { type: "file", accept: ".yaml,.yml,.json", hidden: true }));
  picker.onchange = attempt(async () => {
    const picked = picker.files?.[0];
    if (picked) chosen({ source: { from: "backup", backup: await textOf(picked) }, file: picked.name });
  });

  const major = fitting.find((each) => source.from === `snapshot:${each.id}`)?.majorRevision;
  const onchange = () => chosen({ ...choice, source: { ...source, otherRevision: !source.otherRevision } });
  return [
    h("div.toolbar", field("Backup", list, null), h("button", { type: "button", onclick: () => picker.click() }, "Choose a file"), picker),
    (file || (major != null && major !== standing.now.majorRevision)) &&
      h("label.check", h("input", { type: "checkbox", id: "replace-revision", checked: source.otherRevision, onchange }), "Take settings of another major revision, where they lie at the same place in the device"),
  ];
}
