// Two sets of settings side by side, and the transfers between the offline and the online ones.

import { get } from "../api.js";
import { count, empty, field, fill, h, notice, select, sentence, table } from "../dom.js";
import { Pager } from "../pager.js";
import { buttonFor } from "../session.js";
import { download, settingName, settingValue, upload } from "./transfer.js";

const ALIKE = 200;

export default async function compare({ name, route, detail: { device } }) {
  const [snapshots, devices] = await Promise.all([get(`${route}/snapshots`), get("/devices")]);
  const alike = devices.filter((each) => each.name !== name && each.vendorId === device.vendorId && each.productCode === device.productCode);
  const sides = [
    ["offline", "Offline values"],
    ["online", "Device (online)"],
    ...snapshots.map((each) => [`snapshot:${each.id}`, `Snapshot: ${each.label || new Date(each.time).toLocaleString("sv")}`]),
    ...alike.slice(0, ALIKE).map((each) => [`device:${each.name}`, `Other device: ${each.name}`]),
  ];
  const left = select({ onchange: load }, sides, new URLSearchParams(location.hash.split("?")[1]).get("left") ?? "offline");
  const right = select({ onchange: load }, sides, "online");
  const result = h("div");
  const pager = new Pager(100, draw);
  let differences, asked, at;

  async function load() {
    const mine = (asked = {});
    pager.slice([]);
    fill(result, h("progress", { "aria-label": "Comparing" }));
    try {
      const answer = await get(`${route}/comparison`, { left: left.value, right: right.value });
      if (mine !== asked) return;
      [differences, at] = [answer, new Date().toLocaleTimeString("sv")];
      draw();
    } catch (failure) {
      if (mine === asked) fill(result, notice("bad", failure.message));
    }
  }

  function draw() {
    const offline = [left.value, right.value].includes("offline");
    const hint = h("p.muted", `Compared at ${at}.`, offline && " Only offline values that were set or uploaded count.");
    if (!differences.length) return fill(result, empty("No differences", hint));
    const rows = pager.slice(differences).map((each) => [settingName(each), settingValue(each.left), settingValue(each.right), sentence(each.note)]);
    const titles = [left, right].map((side) => side.selectedOptions[0].text);
    fill(result, h("h2", count(differences.length, "difference")), table(["Setting", ...titles, "Note"], rows), hint);
  }

  load();
  const transfers = [
    buttonFor("ENGINEER", "Upload from device", () => upload(route, load)),
    buttonFor("ENGINEER", "Download to device", () => download("Download the offline values", name, route, { from: "offline" }, load)),
  ];
  const tools = [field("Compare", left), field("With", right), h("button", { onclick: load }, "Refresh"), h("div.actions", transfers)];
  return h("section", h("div.toolbar", tools), result, pager.element);
}
