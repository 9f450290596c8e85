// @ts-check
// The way in for a plant with no devices.

import { empty, h } from "../dom.js";
import { add, scan } from "../inventory.js";
import { buttonFor } from "../session.js";

/** @returns {HTMLElement} */
export function welcome() {
  return empty(
    "No devices yet",
    h("ol", [
      h("li", "Import the devices' FDI packages, EDS, GSDML or IODD files into the ", h("a", { href: "#/library" }, "library"), "."),
      h("li", "Scan their addresses, or add them one by one."),
      h("li", "Each device is matched to its file, and served over OPC UA at once."),
    ]),
    h("div.switch", buttonFor("ENGINEER", "Scan for devices", scan, ".primary"), buttonFor("ENGINEER", "Add a device", add)),
  );
}
