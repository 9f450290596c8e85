// The nameplate that heads a device's page, with what the user should know before touching it.

import { path, post, remove } from "../api.js";
import { ask, attempt } from "../dialogs.js";
import { facts, h, notice, sentence, tag } from "../dom.js";
import { description, deviceLink, health, linkTag, place, revision } from "../health.js";
import { adopt, discard, exclude, pin, rename } from "../inventory.js";
import { PROFINET, protocolOf } from "../protocols.js";
import { buttonFor } from "../session.js";
import { childList } from "./children.js";

export function header(detail, route, picture, live) {
  const { device, lock } = detail;
  const protocol = protocolOf(device);
  return [
    h("div.title", [
      h("h1", device.name),
      health(live ? device.health : "UNKNOWN"),
      live && linkTag(device),
      lock && tag("doubt", `Locked${lock.ofParent ? " with its parent" : ""} by ${lock.mine ? "you" : `${lock.user} (${lock.client})`}`),
      h("div.actions", lockButton(lock, route), device.origin !== "CONFIGURED" && inventoryButtons(device)),
    ]),
    h("div.nameplate", [
      picture,
      facts([
        ["Manufacturer", detail.manufacturer || (device.vendorId != null && `Vendor ${protocol.id(device.vendorId)}`)],
        ["Product", device.productName],
        ["Order id", detail.orderId],
        [protocol.code, device.productCode != null && !(protocol === PROFINET && device.parent) && protocol.id(device.productCode)],
        ["Serial number", device.serialNumber],
        ["Revision", revision(device)],
        ["Address", place(device)],
        ["Part of", device.parent && deviceLink(device.parent)],
        ["Description", description(device)],
        ["Never restored", detail.exclude.join(", ")],
      ]),
    ]),
    live && notices(detail, route),
    childList(detail.children, live),
  ];
}

function lockButton(lock, route) {
  if (!lock) return buttonFor("OPERATOR", "Lock", attempt(() => post(`${route}/lock`)));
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

function inventoryButtons({ name, origin }) {
  return [
    origin === "SCANNED" && buttonFor("ENGINEER", "Adopt", attempt(() => adopt(name))),
    origin !== "CHILD" && buttonFor("ENGINEER", "Rename", () => rename(name, (now) => location.replace(path`#/device/${now.name}`))),
    buttonFor("ENGINEER", "Pin", attempt(() => pin(name))),
    buttonFor("ENGINEER", "Exclude", attempt(() => exclude(name))),
    buttonFor("ENGINEER", "Remove", () => discard(name, () => location.replace("#/plant"))),
  ];
}

function notices({ device, revisionChanged, safety, ties, selfDescription: listing }, route) {
  const accept = buttonFor("ENGINEER", "Accept this device", () =>
    ask("Accept this device?", {
      body: h("p", `The device that now answers at ${place(device)} is taken to be ${device.name}, and can be written to.`),
      action: "Accept",
      grave: true,
      run: () => post(`${route}/accept`),
    }),
  );
  if (device.state !== "Connected") return notice("bad", sentence(device.problem), device.state === "WrongDevice" && accept);
  const protocol = protocolOf(device);
  const library = h("a", { href: "#/library" }, `Import its ${protocol.file}`);
  return [
    device.reasons.length > 0 && notice(device.health === "FAILURE" ? "bad" : "doubt", sentence(device.reasons.join("; "))),
    revisionChanged && notice("doubt", "The major revision has changed, so writes have stopped.", accept),
    listing.state === "Running" && notice("plain", `The device is listing its parameters: ${listing.percent}%.`),
    listing.problem !== "" && notice("doubt", `The device has not listed all its parameters, and will be asked again. ${sentence(listing.problem)}`),
    device.match === "generic" && listing.state !== "Running" && notice("plain", `No description fits, so only ${protocol.generic} are shown. `, library),
    device.match === "older" && notice("doubt", "The description is for an older revision. Writes are refused until it is pinned."),
    safety && notice("plain", `${protocol.safety} devices such as this are never written to.`),
    ties.length > 0 && notice("plain", `These files fit just as well: ${ties.join(", ")}. Pin one to choose.`),
  ];
}
