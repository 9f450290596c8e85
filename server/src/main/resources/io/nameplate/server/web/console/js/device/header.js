// @ts-check
// The nameplate that heads a device's page, with what the user should know before touching it.

import { path, post, remove } from "../api.js";
import { ask, attempt } from "../dialogs.js";
import { facts, h, notice, sentence, tag, time } from "../dom.js";
import { description, deviceLink, health, linkTag, place, revision } from "../health.js";
import { stepAddress, steps } from "../plant/matters.js";
import { PROFINET, protocolOf } from "../protocols.js";
import { buttonFor } from "../session.js";
import { childList } from "./children.js";

/** @import {Detail, Lock, Matter} from "./types.js" */

/** @type {Record<string, string | undefined>} */
const FLAGS = { drift: "Settings have drifted", backup: "No new backup", replaced: "Replacement not accepted" };

/** @type {Record<string, string>} */
const SEVERITIES = { failure: "bad", warning: "doubt", note: "plain" };

/**
 * @param {Detail} detail
 * @param {string} route
 * @param {HTMLElement} picture
 * @param {boolean} live whether the server still reports, without which no state is known
 */
export function header(detail, route, picture, live) {
  const { device, lock } = detail;
  const protocol = protocolOf(device);
  const flags = detail.matters.flatMap(({ kind }) => FLAGS[kind] ?? []);
  return [
    h("div.title", [
      h("h1", device.name),
      live && flags.map((flag) => tag("doubt.flag", flag)),
      live && flags.length > 0 && device.health === "NORMAL" ? h("span.muted", "It reports no fault") : health(live ? device.health : "UNKNOWN"),
      live && linkTag(device),
      lock && tag("doubt", `Locked${lock.ofParent ? " with its parent" : ""} by ${lock.mine ? "you" : `${lock.user} (${lock.client})`}`),
      h("div.actions", lockButton(lock, route)),
    ]),
    h("div.nameplate", [
      picture,
      facts([
        ["Area", device.area.replaceAll("/", " › ")],
        ["Manufacturer", detail.manufacturer || (device.vendorId != null && `Vendor ${protocol.id(device.vendorId)}`)],
        ["Product", device.productName],
        ["Order id", detail.orderId],
        [protocol.code, device.productCode != null && !(protocol === PROFINET && device.parent) && protocol.id(device.productCode)],
        ["Serial number", device.serialNumber],
        ["Revision", revision(device)],
        ["Address", place(device)],
        ["Part of", device.parent && deviceLink(device.parent)],
        ["Description", description(device)],
        ["Last backup", device.lastBackup ? time(device.lastBackup) : "None yet"],
        ["Never restored", detail.exclude.join(", ")],
        ["Remark", device.remark],
      ]),
    ]),
    live && [matters(detail), notices(detail)],
    childList(detail.children, live),
  ];
}

/**
 * @param {?Lock} lock
 * @param {string} route
 */
function lockButton(lock, route) {
  if (!lock) return buttonFor("OPERATOR", "Lock against others' writes", attempt(() => post(`${route}/lock`)));
  if (lock.ofParent) return null;
  if (lock.mine) return buttonFor("OPERATOR", "Unlock", attempt(() => remove(`${route}/lock`)));
  return buttonFor("ADMINISTRATOR", "Break lock", () =>
    ask("Break the lock?", {
      body: h("p", `A transfer or method that ${lock.user} is running stops where it is.`),
      action: "Break lock",
      grave: true,
      run: () => post(`${route}/lock/break`),
    }),
  );
}

/** @param {Detail} detail */
function matters({ device, matters: all }) {
  // A wrong device is a matter of health too, which would say the same twice.
  const twice = device.state === "WrongDevice" && all.some(({ kind }) => kind === "replaced");
  return all
    .filter(({ kind }) => !(twice && kind === "health"))
    .map(({ kind, severity, since, text, advice }) => {
      return notice(`${SEVERITIES[severity]}.matter`, [
        h("div", h("b", sentence(text)), h("div", "Since ", time(since), ". ", advice)),
        steps[kind] && h("a.button", { href: stepAddress(device.name, kind) }, steps[kind][0]),
      ]);
    });
}

/**
 * What is no matter of the list, or is none yet.
 * @param {Detail} detail
 */
function notices({ device, revisionChanged, safety, ties, selfDescription: listing, matters: all }) {
  const told = all.some(({ kind }) => kind === "health");
  if (device.state !== "Connected") return !told && notice("bad", sentence(device.problem));
  const protocol = protocolOf(device);
  const library = h("a", { href: "#/library" }, `Import its ${protocol.file}`);
  const choose = h("a", { href: path`#/device/${device.name}/options` }, "Choose the description file");
  return [
    !told && device.reasons.length > 0 && notice(device.health === "FAILURE" ? "bad" : "doubt", sentence(device.reasons.join("; "))),
    revisionChanged && notice("doubt", "The major revision has changed, so writes have stopped until the device is accepted."),
    listing.state === "Running" && notice("plain", `The device is listing its parameters: ${listing.percent}%.`),
    listing.problem !== "" && notice("doubt", `The device has not listed all its parameters, and will be asked again. ${sentence(listing.problem)}`),
    device.match === "generic" && listing.state !== "Running" && notice("plain", `No description fits, so only ${protocol.generic} are shown. `, library),
    device.match === "older" && notice("doubt", "The description is for an older revision. Writes are refused until you choose it yourself. ", choose),
    safety && notice("plain", `${protocol.safety} devices such as this are never written to.`),
    ties.length > 0 && notice("plain", `These files fit just as well: ${ties.join(", ")}. `, choose),
  ];
}
