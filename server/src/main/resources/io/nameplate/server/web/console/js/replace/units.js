// @ts-check
// The old device beside the new one, and what the difference means for a restore.

import { count, h, notice, table, tag, time } from "../dom.js";

/** @typedef {{text: string, productName: string, vendorId: number, productCode: number, majorRevision: number, revision: string, serialNumber: string}} Unit */
/** @typedef {{id: number, time: string, label: string, kind: string, vendorId: number, productCode: number, majorRevision: number, serialNumber: string, warning: string}} Snapshot */
/** @typedef {{time: string, user: string, subject: string, oldValue: ?string, newValue: string, outcome: string, detail: string}} Entry */
/** @typedef {{stage: string, before: ?Unit, now: Unit, backup: ?Snapshot, laterWrites: number, finished: ?Entry}} Standing */

/** @type {(one: Unit | Snapshot, other: Unit) => boolean} */
export const isSameProduct = (one, other) => one.vendorId === other.vendorId && one.productCode === other.productCode;

/** @type {[string, (unit: Unit) => string][]} */
const ROWS = [
  ["Product", (unit) => unit.productName],
  ["Vendor and product code", (unit) => `${unit.vendorId}, ${unit.productCode}`],
  ["Revision", (unit) => unit.revision],
  ["Serial number", (unit) => unit.serialNumber],
];

/** @param {Standing} standing */
export function sideBySide({ before, now }) {
  const rows = ROWS.map(([title, of]) => {
    const differs = before && of(before) !== of(now);
    return [title, before ? of(before) : h("span.muted", "Not known"), differs ? [h("b", of(now)), " ", tag("doubt", "Differs")] : of(now)];
  });
  return table(["", "Old device", "New device"], rows);
}

/** @param {Standing} standing */
export function meaning({ before, now }) {
  if (before && !isSameProduct(before, now)) {
    return notice("doubt", "This is another product, so the old device's settings cannot be restored onto it. If it has this address by mistake, correct that and do not accept it.");
  }
  if (before && before.majorRevision !== now.majorRevision) {
    return notice("doubt", "The major revision is another, so a setting may mean something else. Read the maker's release notes before you restore.");
  }
  const firmware = before?.serialNumber === now.serialNumber && before.revision !== now.revision;
  return firmware && notice("plain", "Only the firmware has changed. An update can reset settings, which the next step shows.");
}

/** @param {Standing} standing */
export function backupFound({ backup, laterWrites }) {
  if (!backup) return notice("doubt", "The server has no backup that suits this device. In the next step you can choose a file.");
  return h("p", "The last good backup is from ", time(backup.time), laterWrites > 0 && `, with ${count(laterWrites, "setting")} written since`, ".");
}
