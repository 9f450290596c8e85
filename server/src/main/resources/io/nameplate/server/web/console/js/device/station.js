// @ts-check
// The Connections tab of a PROFINET station or module: its addresses, what is plugged, and its channels.

import { count, facts, h, table, tag, words } from "../dom.js";
import { deviceLink } from "../health.js";
import { PROFINET } from "../protocols.js";
import { fdtLinks, folded, part } from "./parts.js";

/** @typedef {{label: string, position: number, size: number, dataType: string, ranges: {min: string, max: string}[], semanticId: string}} Item */
/** @typedef {{name: string, use: string, slotNumber: number, subSlotNumber: number, size: number, certain: boolean, members: Item[]}} Channel */
/** @typedef {{api: number, subSlotNumber: number, subModuleIdentNumber: number, name: string, ioType: ?string}} Subslot */
/** @typedef {{slotNumber: number, moduleIdentNumber: number, name: string, presence: string, device: string, submodules: Subslot[]}} Slot */

/** @type {Record<string, string>} */
const DATA = { Input: "Input", Output: "Output", InputAndOutput: "Input and output" };

/**
 * @param {{network: Record<string, ?string>, modules: Slot[], channels: Channel[]}} view
 * @param {string} route
 */
export function station({ network, modules, channels }, route) {
  const headings = ["Slot", "Subslot", "Device", "Name", "Module ident", "Submodule ident", "API", "Data"];
  return h(
    "div",
    facts([
      ["Network", "PROFINET IO"],
      ["Station name", network.nameOfStation],
      ["IP address", network.ipAddress],
      ["Subnet mask", network.ipSubnetMask],
      ["Gateway", network.ipDefaultGateway],
      ["MAC address", network.macAddress],
      ["FDT export", fdtLinks(route, "node")],
    ]),
    part("Submodules", modules.length ? [table(headings, modules.flatMap(rows))] : []),
    part("Channels", channels.map(channel)),
  );
}

/** @param {Slot} slot */
function rows(slot) {
  return slot.submodules.map((each) => [
    slot.slotNumber,
    each.subSlotNumber < 0x8000 ? each.subSlotNumber : PROFINET.id(each.subSlotNumber),
    [deviceLink(slot.device), slot.presence === "LAST_SEEN" && [" ", tag("doubt", "As last seen")]],
    each.name || slot.name,
    PROFINET.id(slot.moduleIdentNumber),
    PROFINET.id(each.subModuleIdentNumber),
    each.api,
    each.ioType && DATA[each.ioType],
  ]);
}

/** @param {Channel} each */
function channel(each) {
  const summary = [
    `Slot ${each.slotNumber}, subslot ${each.subSlotNumber}: ${each.name}, ${count(each.size, "byte")} `,
    tag("plain", words(each.use)),
    !each.certain && [" ", tag("doubt", "Only partly known")],
  ];
  /** @param {Item} item */
  const row = (item) => [item.label, item.position, item.size, item.dataType, item.ranges.map(({ min, max }) => `${min} to ${max}`).join(", "), item.semanticId];
  return folded(summary, () => table(["Member", "First bit", "Bits", "Type", "Range", "Semantic id"], each.members.map(row)));
}
