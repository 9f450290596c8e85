// NAMUR NE 107's states. Each has its own shape, mark and words, so none depends on colour.

import { h, svg, tag } from "./dom.js";

const CIRCLE = "M12 2a10 10 0 1 0 .01 0z";

/** The worst first. */
export const healths = {
  FAILURE: { text: "Failure", shape: CIRCLE, mark: "M8 8l8 8M16 8l-8 8" },
  CHECK_FUNCTION: { text: "Function check", shape: "M1 3h22L12 22z", mark: "M9.5 6v2a2.5 2.5 0 0 0 5 0V6M12 11v5" },
  OFF_SPEC: { text: "Out of specification", shape: "M1 21h22L12 2z", mark: "M10 11a2 2 0 1 1 3 1.7q-1 .6-1 1.8M12 18h.01" },
  MAINTENANCE_REQUIRED: { text: "Maintenance required", shape: "M2 3h20v18H2z", mark: "M6 11h7l5-3-4 8H6zM9.5 8v3" },
  UNKNOWN: { text: "Unknown", shape: CIRCLE, mark: "M8 12h8" },
  NORMAL: { text: "Good", shape: "M6 3h12q3 0 3 3v12q0 3-3 3H6q-3 0-3-3V6q0-3 3-3z", mark: "M7.5 12.5l3 3 6-7" },
};

export function health(state, text = healths[state].text) {
  const { shape, mark } = healths[state];
  const symbol = svg("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, svg("path", { d: shape }), svg("path", { d: mark }));
  return h("span.health", { "data-state": state }, symbol, text);
}

export function linkTag(device) {
  return device.state !== "Connected" && tag("bad", device.state === "WrongDevice" ? "Wrong device" : "Not connected");
}

export function description(device) {
  if (device.vendorId == null && !device.description) return "";
  if (device.match === "device") return "Listed by the device";
  if (!device.description) return h("span.muted", "No description fits");
  return [device.description, " ", device.match !== "exact" && tag(device.match === "pinned" ? "plain" : "doubt", device.match)];
}

export const revision = (device) => device.revision ?? "";

export const deviceLink = (name) => h("a", { href: `#/device/${encodeURIComponent(name)}` }, name);
export const place = (device) => (device.route ? `${device.address} route ${device.route}` : device.address);
