// @ts-check
// What can be done with a selection of devices. None of it writes to a device.

import { post } from "../api.js";
import { ask, attempt } from "../dialogs.js";
import { count, field, h } from "../dom.js";
import { buttonFor } from "../session.js";
import { allLevels } from "./words.js";

/** @typedef {import("./table.js").Device} Device */

/**
 * @param {() => string[]} selection
 * @param {Map<string, Device>} devices
 * @returns {HTMLElement[]}
 */
export function bulkButtons(selection, devices) {
  const areas = () => allLevels([...devices.values()].map((device) => device.area));
  return [
    buttonFor("OPERATOR", "Back up settings", () => backUp(selection())),
    buttonFor("OBSERVER", "Compare with one device", () => compare(selection(), [...devices.keys()])),
    buttonFor("ENGINEER", "Set area", () => setArea(selection(), areas())),
    buttonFor("OBSERVER", "Export list (CSV)", attempt(() => exportList(selection()))),
    buttonFor("OBSERVER", "Export settings", () => exportSettings(selection())),
  ];
}

/**
 * Asks, starts the job and opens its page.
 * @param {string} kind
 * @param {string[]} devices
 * @param {{title: string, action: string, body: HTMLElement[]}} question
 */
function order(kind, devices, { title, action, body }) {
  ask(title, {
    body,
    action,
    async run(/** @type {object} */ values) {
      const { id } = await post(`/jobs/${kind}`, { ...values, devices });
      location.hash = `#/jobs/${id}`;
    },
  });
}

/**
 * @param {object} attributes
 * @param {string[]} values
 */
const suggesting = (attributes, values) => [
  h("input", { ...attributes, list: "suggestions", autocomplete: "off" }),
  h("datalist", { id: "suggestions" }, values.map((value) => h("option", { value }))),
];

/** @param {string[]} names */
function backUp(names) {
  order("backup", names, {
    title: `Back up ${count(names.length, "device")}`,
    action: "Start backup",
    body: [
      field("Label (optional)", h("input", { name: "label", maxlength: 200 }), "Such as: before the shutdown"),
      h("p.muted", "Each device's settings are read, and kept on the server as a snapshot. Nothing is written to a device. One that has 100 snapshots already is not backed up, and the results say so."),
    ],
  });
}

/**
 * @param {string[]} names
 * @param {string[]} all
 */
function compare(names, all) {
  order("compare", names, {
    title: `Compare ${count(names.length, "device")} with one`,
    action: "Start comparison",
    body: [
      field("Compare with", suggesting({ name: "with", required: true }, all), "The name of the device whose settings the others should have"),
      h("p.muted", "Only devices of the same product can be compared. Nothing is written to a device."),
    ],
  });
}

/**
 * @param {string[]} names
 * @param {string[]} areas
 */
function setArea(names, areas) {
  order("area", names, {
    title: `Set the area of ${count(names.length, "device")}`,
    action: "Save area",
    body: [
      field("Area", suggesting({ name: "area", maxlength: 200 }, areas), "Such as Line 1/Filler. Leave it empty to take them out of their areas"),
      h("p.muted", "Children with no area of their own follow their parent. An area from the configuration file is changed there."),
    ],
  });
}

/** @param {string[]} names */
function exportSettings(names) {
  order("export", names, {
    title: `Export the settings of ${count(names.length, "device")}`,
    action: "Start export",
    body: [h("p", "Their settings are read into one backup file, which you can then save. Nothing is written to a device.")],
  });
}

/** @param {string[]} devices */
async function exportList(devices) {
  const href = URL.createObjectURL(await post("/inventory.csv", { devices }));
  h("a", { href, download: "inventory.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
