// @ts-check
// What a device tells of its addresses, ports, ring and neighbours.

import { get } from "../api.js";
import { empty, facts, fill, h, notice, table, tag, words } from "../dom.js";
import { folded, part } from "./parts.js";

/** @typedef {{number: number, label: ?string, macAddress: ?string, linkUp: ?boolean, speed: ?number, fullDuplex: ?boolean, counters: Record<string, number>}} Port */
/** @typedef {{ipAddress: string, macAddress: string}} Member */
/** @typedef {{topology: ?string, state: ?string, supervisor: ?Member, faults: ?number, lastNodeOnPort1: ?Member, lastNodeOnPort2: ?Member}} Ring */
/** @typedef {{vendorId: number, productCode: number, revision: string, serialNumber: string}} Identity */
/** @typedef {{port: ?number, macAddress: ?string, portLabel: ?string, ipAddresses: string[], identity: ?Identity}} Neighbour */
/** @typedef {{addresses: Record<string, ?string>, ports: Port[], ring: ?Ring, neighbours: ?Neighbour[]}} Network */

const FAULTS = /Errors$|Discards$|^(late|excessive)Collisions$|^framesTooLong$/;

/** @param {string} name such as fcsErrors or RingFault */
const spaced = (name) => words(name.replace(/(?<=[a-z])(?=[A-Z])/g, "_")).replace(/^(Fcs|Sqe|Mac)\b/, (/** @type {string} */ short) => short.toUpperCase());

/** @param {import("./types.js").Tab} tab */
export default function network({ route }) {
  const [content, stamp] = [h("div.parts"), h("span.muted")];
  let asked = 0;

  async function load() {
    const mine = ++asked;
    fill(stamp, "Asking the device…");
    const shown = await get(`${route}/network`).then(parts, (failure) => notice("bad", "The network status was not read. ", failure.message));
    if (mine !== asked) return;
    fill(content, shown);
    fill(stamp, `Asked at ${new Date().toLocaleTimeString("sv")}`);
  }

  load();
  return [h("div.toolbar", h("div.actions", stamp, h("button", { onclick: load }, "Read again"))), content];
}

/** @param {Network} status */
function parts({ addresses, ports, ring, neighbours }) {
  const given = Object.values(addresses).some(Boolean);
  if (!given && !ports.length && !ring && !neighbours) return empty("This device tells nothing of its network", h("p", "For a module or a sensor, look at the device that it is part of."));
  const known = facts([
    ["IP address", addresses.ipAddress],
    ["Network mask", addresses.networkMask],
    ["Gateway", addresses.gateway],
    ["Name servers", [addresses.nameServer, addresses.secondNameServer].filter((each) => each && each !== "0.0.0.0").join(", ")],
    ["Host name", addresses.hostName],
    ["Domain", addresses.domainName],
    ["MAC address", addresses.macAddress],
  ]);
  const none = h("p.muted", "The device does not tell.");
  return [
    part("Addresses", [given ? h("div.nameplate", known) : none.cloneNode(true)]),
    part("Ports", ports.length ? [table(["Port", "Link", "Speed", "Duplex", "Errors", "MAC address"], ports.map(port)), counters(ports)] : [none.cloneNode(true)]),
    part("Ring", ring ? [ringFacts(ring)] : []),
    part("Neighbours", [!neighbours ? none : neighbours.length ? table(["At port", "IP address", "MAC address", "Its port", "Product"], neighbours.map(neighbour)) : h("p.muted", "It sees none.")]),
  ];
}

/** @param {Port} each */
function port({ number, label, linkUp, speed, fullDuplex, counters: all, macAddress }) {
  const counted = Object.entries(all).filter(([name]) => FAULTS.test(name));
  const errors = counted.filter(([, value]) => value > 0).map(([name, value]) => [tag("doubt.flag", `${spaced(name)}: ${value.toLocaleString("en")}`), " "]);
  return [
    [number, label && h("small", label)],
    linkUp == null ? "–" : linkUp ? "Up" : tag("plain", "Down"),
    speed && linkUp !== false ? `${speed} Mbit/s` : "–",
    fullDuplex == null ? "–" : fullDuplex ? "Full" : tag("doubt.flag", "Half"),
    errors.length ? errors : counted.length ? "None" : h("span.muted", "Not counted"),
    macAddress,
  ];
}

/** @param {Port[]} ports */
function counters(ports) {
  const names = [...new Set(ports.flatMap((each) => Object.keys(each.counters)))];
  const rows = () => names.map((name) => [spaced(name), ...ports.map((each) => each.counters[name]?.toLocaleString("en") ?? "–")]);
  return names.length > 0 && folded("All counters", () => table(["Counter", ...ports.map((each) => `Port ${each.number}`)], rows()));
}

/** @param {Ring} ring */
function ringFacts({ topology, state, supervisor, faults, lastNodeOnPort1, lastNodeOnPort2 }) {
  /** @param {?Member} each */
  const member = (each) => each && `${each.ipAddress} (${each.macAddress})`;
  const broken = state != null && state !== "Normal";
  return [
    h("div.nameplate", facts([
      ["Topology", topology && spaced(topology)],
      ["State", state && (broken ? tag("bad.flag", spaced(state)) : state)],
      ["Supervisor", member(supervisor)],
      ["Faults", faults],
      ["Last node on port 1", member(lastNodeOnPort1)],
      ["Last node on port 2", member(lastNodeOnPort2)],
    ])),
    state === "RingFault" && notice("doubt", lastNodeOnPort1 || lastNodeOnPort2 ? "The break lies between the two last nodes." : "The ring's supervisor tells where the break lies."),
  ];
}

/** @param {Neighbour} each */
function neighbour({ port: here, ipAddresses, macAddress, portLabel, identity }) {
  const product = identity && [`Vendor ${identity.vendorId}, product ${identity.productCode}`, h("small", `Revision ${identity.revision}, serial number ${identity.serialNumber}`)];
  return [here, ipAddresses.join(", "), macAddress, portLabel, product];
}
