// @ts-check
// An entry of the audit trail in plain words, for the trail's page and a device's timeline.

import { h, sentence, tag, words } from "./dom.js";

/**
 * @typedef {object} Entry
 * @property {number} id
 * @property {string} time
 * @property {string} user
 * @property {string} door
 * @property {string} action
 * @property {string} device
 * @property {string} subject
 * @property {?string} oldValue
 * @property {?string} newValue
 * @property {string} outcome
 * @property {string} detail
 * @property {?string} label
 * @property {?string} oldShown
 * @property {?string} newShown
 * @property {boolean} raw
 */

/** @type {Record<string, string | undefined>} */
const ACTIONS = {
  WRITE: "Write to the device",
  OFFLINE_WRITE: "Change an offline value",
  METHOD: "Run a method",
  UPLOAD: "Copy the device to offline values",
  DOWNLOAD: "Write saved settings to the device",
  RAW_READ: "Read by a raw request",
  RAW_WRITE: "Write by a raw request",
  BREAK_LOCK: "Break a lock",
  SNAPSHOT: "Take or delete a snapshot",
  DRIFT: "Changed outside Nameplate",
  REPLACED: "Device replaced",
  WRONG_DEVICE: "Wrong device at the address",
  ACCEPT: "Accept the present device",
  ADD_DEVICE: "Add a device",
  CHANGE_DEVICE: "Change a device's options",
  REMOVE_DEVICE: "Remove a device",
  IMPORT: "Import a description file",
  SCAN: "Scan for devices",
  MESSAGE: "Leave a note",
  LOGIN: "Log in",
  USER: "Change a user or token",
  TRUST: "Change trust in a certificate",
  REFERENCE: "Set the reference",
  SHELVE: "Shelve or unshelve an alarm",
  REPLACEMENT: "Finish a replacement",
  ROLE: "Change the role in the pair",
  TRIAL_NOTICE: "Send a trial notice",
};

/** @type {Record<string, string | undefined>} */
const OPTIONS = { adopted: "Kept in the plant", description: "Description file", exclude: "Never restored" };

/** @type {Record<string, string | undefined>} */
const DOORS = { opcua: "OPC UA", web: "Web", cli: "Command line" };

/** @type {Record<string, [string, string]>} */
const OUTCOMES = { DONE: ["good", "Done"], PENDING: ["doubt", "Not ended"], UNKNOWN: ["doubt", "No answer"], REFUSED: ["plain", "Refused"], FAILED: ["bad", "Failed"] };

/**
 * What the server has found is stored as done, but is no success.
 * @type {Record<string, [string, string] | undefined>}
 */
const FINDINGS = { DRIFT: ["doubt.flag", "Drift"], REPLACED: ["doubt.flag", "Replaced"], WRONG_DEVICE: ["bad.flag", "Wrong device"] };

/** @param {string} action */
export const actionText = (action) => ACTIONS[action] ?? words(action);

/** @param {Entry} entry */
export function whatOf({ action, oldValue }) {
  if (action === "SNAPSHOT") return oldValue == null ? "Take a snapshot" : "Delete a snapshot";
  return actionText(action);
}

/** @param {Entry} entry */
export const whoOf = ({ user, door }) => (door === "server" ? h("span.muted", "Nameplate") : [user, h("small", DOORS[door] ?? door)]);

/** @param {string} text */
const clip = (text) => h("span.clip", { title: text }, text);

/** @param {Entry} entry */
export function subjectOf({ action, subject, label }) {
  if (action === "CHANGE_DEVICE") return OPTIONS[subject] ?? sentence(subject);
  return label && label !== subject ? [clip(label), h("small.code", subject)] : subject && clip(subject);
}

/** @param {Entry} entry */
export function changeOf({ oldValue, newValue, oldShown, newShown, raw }) {
  const [before, after] = [oldShown ?? oldValue, newShown ?? newValue].map((text) => (text === "" ? "(empty)" : text));
  const text = before == null ? after : `${before} → ${after ?? "–"}`;
  const why = "As it was stored. Its unit or scale at that time is not known.";
  return text && [clip(text), raw && h("small", { title: why }, "raw")];
}

/** @param {Entry} entry */
export function outcomeOf({ action, outcome, detail }) {
  const [kind, text] = FINDINGS[action] ?? OUTCOMES[outcome];
  return [tag(kind, text), h("small", action === "WRITE" && detail === "download" ? "From the offline values" : sentence(detail))];
}
