// Every device with its health, live.

import { count, empty, fill, h, matches, select, table } from "../dom.js";
import { description, deviceLink, health, healths, linkTag, place, revision } from "../health.js";
import { add, scan } from "../inventory.js";
import { listen } from "../live.js";
import { Pager } from "../pager.js";
import { buttonFor } from "../session.js";
import { inTreeOrder, lineage } from "../tree.js";

const filters = {
  all: ["All devices", () => true],
  down: ["Not connected", (device) => device.state !== "Connected"],
  undescribed: ["Without a description", (device) => !device.description],
  scanned: ["Scanned, not adopted", (device) => device.origin === "SCANNED"],
};
const severity = Object.keys(healths);

// Kept while the user looks at a device and comes back.
const view = { search: "", filter: "all", health: null };

export default function plant({ signal }) {
  const devices = new Map();
  let rows = new WeakMap();
  let sorted = [];
  let live = false;

  const pager = new Pager(100, draw);
  const change = (key, value) => {
    view[key] = value;
    pager.rewind();
    draw();
  };
  const chips = severity.map((state) =>
    h("button.chip", { onclick: () => change("health", view.health === state ? null : state) }, health(state), h("b")),
  );
  const total = h("span.muted");
  const list = table(["Health", "Name", "Address", "Product", "Serial number", "Revision", "Description"], []);
  const nothing = h("div", h("p.muted", "Loading…"));
  const options = Object.entries(filters).map(([id, [text]]) => [id, text]);
  const tools = h("div.toolbar", [
    h("input", {
      type: "search",
      value: view.search,
      placeholder: "Name, address, product or serial",
      "aria-label": "Search",
      oninput: (event) => change("search", event.target.value),
    }),
    select({ "aria-label": "Show", onchange: (event) => change("filter", event.target.value) }, options, view.filter),
    h("div.chips", chips),
  ]);
  tools.hidden = list.hidden = true;

  const stateOf = (device) => (live ? device.health : "UNKNOWN");

  const indented = (device, name) => lineage(device, devices).slice(1).reduce((inner) => h("div.child", inner), name);

  function row(device) {
    const reason = live && (device.state === "Connected" ? device.reasons.join("; ") : device.problem);
    return h("tr", [
      h("td", health(stateOf(device)), " ", live && linkTag(device), reason && h("small.clip", { title: reason }, reason)),
      h("th", { scope: "row" }, indented(device, [deviceLink(device.name), device.parent && h("small", `in ${device.parent}`)])),
      h("td.code", place(device)),
      h("td", device.productName),
      h("td.code", device.serialNumber),
      h("td", revision(device)),
      h("td", description(device)),
    ]);
  }

  function draw() {
    const found = sorted.filter(
      (device) =>
        filters[view.filter][1](device) &&
        matches(view.search, device.name, device.address, device.productName, device.serialNumber, device.description),
    );
    chips.forEach((chip, i) => {
      const number = found.filter((device) => stateOf(device) === severity[i]).length;
      chip.lastChild.textContent = number.toLocaleString("en");
      chip.hidden = number === 0 && view.health !== severity[i];
      chip.ariaPressed = view.health === severity[i];
    });
    const shown = pager.slice(found.filter((device) => !view.health || stateOf(device) === view.health));
    setRows(shown.map((device) => (live ? (rows.get(device) ?? rows.set(device, row(device)).get(device)) : row(device))));
    total.textContent = devices.size ? count(devices.size, "device") : "";
    tools.hidden = devices.size === 0;
    list.hidden = shown.length === 0;
    fill(nothing, shown.length === 0 && (devices.size ? empty("No device matches") : live && advice()));
  }

  // An update must not take the keyboard's place in the list.
  function setRows(wanted) {
    const body = list.querySelector("tbody");
    if (wanted.length === body.rows.length && wanted.every((each, i) => each === body.rows[i])) return;
    const focused = body.contains(document.activeElement) && document.activeElement.hash;
    fill(body, wanted);
    if (focused) [...body.querySelectorAll("a")].find((link) => link.hash === focused)?.focus({ preventScroll: true });
  }

  function update() {
    sorted = inTreeOrder(devices);
    draw();
  }

  const handlers = {
    open: () => devices.clear(),
    devices(changed) {
      // A row is indented by its parents, which may arrive after it.
      if (changed.some((device) => devices.get(device.name)?.parent !== device.parent)) rows = new WeakMap();
      changed.forEach((device) => devices.set(device.name, device));
      live = true;
      update();
    },
    removed(names) {
      names.forEach((name) => devices.delete(name));
      update();
    },
    lost() {
      live = false;
      draw();
    },
  };
  listen("/events", {}, handlers, signal);

  const actions = [buttonFor("ENGINEER", "Add device", add), buttonFor("ENGINEER", "Scan", scan, ".primary")];
  return [h("div.title", h("h1", "Plant"), total, h("div.actions", actions)), h("section", tools, list, nothing, pager.element)];
}

function advice() {
  return empty(
    "No devices yet",
    h("ol", [
      h("li", "Import the devices' FDI packages, EDS, GSDML or IODD files into the ", h("a", { href: "#/library" }, "library"), "."),
      h("li", "Scan their addresses, or add them one by one."),
      h("li", "Each device is matched to its file, and served over OPC UA at once."),
    ]),
    buttonFor("ENGINEER", "Scan for devices", scan, ".primary"),
  );
}
