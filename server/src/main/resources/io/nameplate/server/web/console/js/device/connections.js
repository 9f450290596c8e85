// What the device's file says of its connections and channels, and the same as FDT's XML.

import { get } from "../api.js";
import { count, empty, facts, h, table, tag, words } from "../dom.js";
import { fdtLinks, folded, part } from "./parts.js";
import { station } from "./station.js";

const NETWORKS = { ETHERNET_IP: "EtherNet/IP", DEVICENET: "DeviceNet", CONTROLNET: "ControlNet", COMPONET: "CompoNet" };
const FORMATS = { 1: "Zero length is idle", 3: "Heartbeat", 4: "Run/idle header", 5: "Safety" };

export default async function connections({ route }) {
  const all = await get(`${route}/communication`);
  if (all.modules) return station(all, route);
  if (!all.connections.length && !all.masterSlaveConnections.length && !all.channels.length) {
    return empty("No connections are described", h("p", "They come from the device's EDS. It has none, or one that lists none."));
  }
  return h(
    "div",
    facts([
      ["Network", all.busCategories.map((each) => NETWORKS[each]).join(", ")],
      ["Most CIP connections", all.capacity.maxCipConnections],
      ["Most I/O connections", all.capacity.maxIoConnections],
      ["Most explicit connections", all.capacity.maxEmConnections],
      ["Most safety connections", all.capacity.maxSafetyConnections],
      ["FDT export", fdtLinks(route, "CIPNode")],
    ]),
    part("Connections", all.connections.map(connection)),
    part("DeviceNet connections", all.masterSlaveConnections.length ? [masterSlave(all.masterSlaveConnections)] : []),
    part("Channels", all.channels.map(channel)),
  );
}

const list = (constants) => constants.map(words).join(", ");

function setting(value, divisor = 1) {
  if (!value) return "";
  const limit = (number) => (number == null ? "any" : number / divisor);
  return `${value.usual / divisor}${value.min === value.max ? "" : ` (${limit(value.min)} to ${limit(value.max)})`}`;
}

function connection(each) {
  const data = (title, { size, channel, format }) => [title, setting(size), channel ?? format];
  const direction = (title, way) => [
    ...data(title, way.data),
    setting(way.rpi, 1000),
    FORMATS[way.realTimeFormat],
    list(way.connectionTypes),
    list(way.priorities),
  ];
  const configuration = (title, config) => (config ? [[...data(title, config), "", "", "", ""]] : []);
  const summary = [`${each.id}: ${each.name} `, each.transportTypes.map((type) => tag("plain", words(type))), each.safety && [" ", tag("doubt", "Safety")]];
  return folded(summary, () => [
    facts([
      ["Path", each.path],
      ["Transport classes", each.transportClasses.join(", ")],
      ["Triggers", list(each.triggers)],
      ["Help", each.help],
    ]),
    table(
      ["Data", "Bytes", "Channel", "RPI in ms", "Format", "Connection type", "Priority"],
      [
        direction("To the device", each.originatorToTarget),
        direction("From the device", each.targetToOriginator),
        ...configuration("Configuration 1", each.config1),
        ...configuration("Configuration 2", each.config2),
      ],
    ),
  ]);
}

function masterSlave(entries) {
  return table(
    ["Connection", "Bytes produced", "From", "Bytes consumed", "Into"],
    entries.map((each) => [words(each.kind) + (each.byDefault ? " (default)" : ""), each.producedSize, each.producedPath, each.consumedSize, each.consumedPath]),
  );
}

function scaling({ factor, offset }) {
  if (factor == null) return "By other parameters";
  return factor === 1 && offset === 0 ? "" : `${offset === 0 ? "raw" : `(raw ${offset < 0 ? "−" : "+"} ${Math.abs(offset)})`} × ${factor}`;
}

function channel(each) {
  const summary = [
    `${each.id}: ${each.name}, ${count(each.size.usual, "byte")} `,
    each.use !== "NONE" && tag("plain", words(each.use)),
    !each.certain && [" ", tag("doubt", "Layout in doubt")],
  ];
  const row = (member) => [
    member.constant == null ? member.label : `Constant ${member.constant}`,
    member.position ?? "varies",
    member.size ?? "varies",
    member.dataType,
    scaling(member),
    member.unit,
    member.semanticId,
  ];
  return folded(summary, () => [
    facts([
      ["Semantic id", each.semanticId],
      ["Bytes", setting(each.size)],
    ]),
    each.members.length > 0 && table(["Member", "First bit", "Bits", "Type", "Scaling", "Unit", "Semantic id"], each.members.map(row)),
  ]);
}
