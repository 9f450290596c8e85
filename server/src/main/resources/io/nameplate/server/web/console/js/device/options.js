// @ts-check
// All that a user says about a device, and where each of it is changed.

import { get, path, put } from "../api.js";
import { ask, attempt } from "../dialogs.js";
import { field, fill, h, notice, sentence, table } from "../dom.js";
import { description, place } from "../health.js";
import { adopt, discard, exclude, pin, rename } from "../inventory.js";
import { buttonFor } from "../session.js";

/**
 * @typedef {object} Options
 * @property {number} timeoutMillis
 * @property {number} requestsPerSecond
 * @property {string} messaging
 * @property {?string} connection
 * @property {boolean} writeOutputs
 * @property {boolean} trustVendorReads
 * @property {boolean} cyclic
 * @property {Record<string, string>} keys
 * @property {string} fixedBecause
 * @property {boolean} areaConfigured
 * @property {boolean} remarkConfigured
 */

const CONFIGURED = "From the configuration";
const ONLY_THERE = "Only in the configuration";

/** @param {import("./types.js").Tab} tab */
export default async function options({ name, route, detail, watch }) {
  const content = h("div.parts.options");
  /** @type {Options} */
  let now = await get(`${route}/options`);
  let shown = "";

  function draw() {
    const { device, pinned } = detail;
    if (shown === (shown = JSON.stringify([now, device.area, device.remark, device.origin, device.match, pinned, detail.exclude]))) return;
    const child = device.origin === "CHILD";
    const fixed = now.fixedBecause && (child ? "From its parent or the configuration" : CONFIGURED);
    const parents = fixed || (child && "From its parent");
    const focused = document.activeElement?.ariaLabel;
    fill(content, [
      now.fixedBecause && notice("plain", sentence(now.fixedBecause), "."),
      group("In the plant", [
        row("Name", device.name, "Part of each NodeId", parents, () => rename(name, (/** @type {{name: string}} */ to) => location.replace(path`#/device/${to.name}/options`))),
        row("Area", device.area, "Such as Line 1/Filler", now.areaConfigured && CONFIGURED, () => placement("Area", 200, "A slash parts the levels: Line 1/Filler.")),
        row("Remark", device.remark, "Shown at the head of this page", now.remarkConfigured && CONFIGURED, () => placement("Remark", 2000, "Such as: spare in cabinet 3")),
        row("Description file", [description(device) || "None", h("small", pinned ? "Chosen by a person" : "The best match")], "Names its parameters", fixed, () => pin(name)),
        row("Never restored", detail.exclude.join(", "), "No restore writes these parameters", fixed, () => exclude(name)),
      ]),
      group("Connection", [
        row("Address", place(device), "", parents || "To change it, add the device anew"),
        row("Time-out", `${now.timeoutMillis} ms`, "The wait for each reply", parents, pace),
        row("Requests per second", now.requestsPerSecond || "No limit", "Spares a slow device", parents, pace),
        row("Messaging", sentence(now.messaging), "messaging", ONLY_THERE),
        row("The controller's connection", now.connection, "connection", ONLY_THERE),
        row("Cyclic inputs", now.cyclic ? "On" : "Off", "cyclic", ONLY_THERE),
        ...Object.entries(now.keys).map(([key, value]) => row(sentence(key), value, key, ONLY_THERE)),
      ]),
      group("Safeguards", [
        row("Write to a controller's outputs", now.writeOutputs ? "Allowed" : "Refused", "writeOutputs", ONLY_THERE),
        row("Read by the vendor's own services", now.trustVendorReads ? "Allowed" : "Refused", "trustVendorReads", ONLY_THERE),
      ]),
      h("p.muted", "Lifting a safeguard can move a machine, so only the configuration file can do it."),
      device.origin === "SCANNED" && notice("plain", "A scan found this device. After a restart it is served only if the configuration's scan covers it.", buttonFor("ENGINEER", "Keep in the plant", attempt(() => adopt(name)))),
      device.origin !== "CONFIGURED" && buttonFor("ENGINEER", "Remove from the plant", () => discard(name, () => location.replace("#/plant"))),
    ]);
    if (focused) [...content.querySelectorAll("button")].find((each) => each.ariaLabel === focused)?.focus();
  }

  /**
   * @param {"Area" | "Remark"} label
   * @param {number} maxlength
   * @param {string} hint
   */
  function placement(label, maxlength, hint) {
    const key = label === "Area" ? "area" : "remark";
    ask(`${label} of ${name}`, {
      body: field(label, h("input", { name: key, value: detail.device[key], maxlength }), hint),
      action: "Save",
      run: (/** @type {object} */ values) => put(`${route}/placement`, values),
    });
  }

  function pace() {
    /** @type {(key: "timeoutMillis" | "requestsPerSecond", min: number, max: number) => HTMLElement} */
    const number = (key, min, max) => h("input", { name: key, type: "number", required: true, min, max, value: now[key] });
    ask(`Connection to ${name}`, {
      body: [
        field("Time-out (ms)", number("timeoutMillis", 1, 600_000)),
        field("Requests per second", number("requestsPerSecond", 0, 1_000_000), "0 for no limit"),
        notice("doubt", "The server connects anew, so the device's values are Bad for a moment. No setting of the device changes."),
      ],
      action: "Save and reconnect",
      async run(/** @type {Record<string, string>} */ values) {
        now = await put(`${route}/options`, { timeoutMillis: Number(values.timeoutMillis), requestsPerSecond: Number(values.requestsPerSecond) });
        draw();
      },
    });
  }

  watch({}, { device: draw });
  draw();
  return content;
}

/**
 * @param {string} title
 * @param {HTMLElement[]} rows
 */
const group = (title, rows) => h("section", h("h2", title), table(["Option", "Value", "Change"], rows));

/**
 * @param {string} label
 * @param {unknown} value
 * @param {string} hint
 * @param {string | false} fixed where it comes from, if it cannot be changed here
 * @param {() => unknown} [change]
 */
function row(label, value, hint, fixed, change) {
  const control = fixed ? h("span.muted", fixed) : Object.assign(buttonFor("ENGINEER", "Change", attempt(change)), { ariaLabel: `Change ${label}` });
  return h("tr", h("th", { scope: "row" }, label, h("small", hint)), h("td", value || h("span.muted", "None")), h("td", control));
}
