// Two sets of settings side by side, and the transfers between the offline and the online ones.

import { get, path, put } from "../api.js";
import { ask } from "../dialogs.js";
import { count, empty, field, fill, h, notice, select, sentence, table, tag } from "../dom.js";
import { Pager } from "../pager.js";
import { buttonFor } from "../session.js";
import { settingName, settingValue } from "./selection.js";
import { download, upload } from "./transfer.js";

const ALIKE = 200;

export default async function compare({ name, route, query, signal, detail: { device } }) {
  const wanted = [query.get("left") ?? "offline", query.get("right") ?? "online"];
  const [snapshots, devices] = await Promise.all([get(`${route}/snapshots`), get("/devices")]);
  const alike = devices.filter((each) => each.name !== name && each.vendorId === device.vendorId && each.productCode === device.productCode);
  const sides = [
    ["offline", "Offline values"],
    ["online", "Device (online)"],
    ...(snapshots.some((each) => each.reference) ? [["reference", "Reference"]] : []),
    ...snapshots.map((each) => [`snapshot:${each.id}`, `Snapshot: ${each.label || new Date(each.time).toLocaleString("sv")}`]),
    ...alike.slice(0, ALIKE).map((each) => [`device:${each.name}`, `Other device: ${each.name}`]),
  ];
  // A side that the address names is never swapped for another: the server says what is wrong with it.
  for (const side of wanted) if (!sides.some(([id]) => id === side)) sides.push([side, sentence(side.replace(":", " "))]);
  const [left, right] = wanted.map((side) => select({ onchange: load }, sides, side));
  const result = h("div");
  const pager = new Pager(100, draw);
  let compared, asked, at;

  async function load() {
    const mine = (asked = {});
    if (!signal.aborted) history.replaceState(null, "", path`#/device/${name}/compare?left=${left.value}&right=${right.value}`);
    transfers.hidden = ![left.value, right.value].includes("offline");
    pager.slice([]);
    fill(result, h("progress", { "aria-label": "Comparing" }));
    try {
      const answer = await get(`${route}/comparison`, { left: left.value, right: right.value });
      if (mine !== asked) return;
      [compared, at] = [answer, new Date().toLocaleTimeString("sv")];
      draw();
    } catch (failure) {
      if (mine === asked) fill(result, notice("bad", failure.message));
    }
  }

  function draw() {
    const { different, equal } = compared;
    const warning = compared.warning && notice("doubt", sentence(compared.warning), ".");
    const offline = [left.value, right.value].includes("offline");
    const hint = h("p.muted", `Compared at ${at}.`, offline && " Only offline values that were set or copied from the device count.");
    if (!different.length && !equal.length) {
      return fill(result, warning, empty("Nothing to compare", offline && h("p", "There are no offline values yet. Copy them from the device, or set some under Parameters.")));
    }
    const row = (each) => {
      const differs = different.includes(each);
      return [
        settingName(each),
        ...[each.left, each.right].map((value) => h(differs ? "b" : "span", settingValue(value))),
        differs ? [tag("doubt", each.note ? "Unknown" : "Differs"), h("small", sentence(each.note))] : h("span.muted", "Equal"),
      ];
    };
    const titles = [left, right].map((side) => side.selectedOptions[0].text);
    const unknown = different.filter((each) => each.note).length;
    const heading = h("h2", count(different.length - unknown, "difference"), unknown > 0 && `, ${unknown} unknown`, `, ${equal.length} equal`);
    const drifted = different.length > unknown && [left.value, right.value].sort().join() === "online,reference";
    fill(result, warning, drifted && remedies(), heading, table(["Setting", ...titles, ""], pager.slice([...different, ...equal]).map(row)), hint);
  }

  function remedies() {
    const accept = () =>
      ask("Accept the present settings?", {
        body: h("p", `${name} is read again, and the settings that it has then become its reference. The device is not changed.`),
        action: "Make them the reference",
        grave: true,
        run: () => put(`${route}/reference`, {}).then(load),
      });
    return notice("plain.matter", [
      h("div", "The reference is what the device should have. Which side is right?"),
      buttonFor("ENGINEER", "Write the reference back", () => download("Write the reference back", name, route, { from: "reference" }, load)),
      buttonFor("ENGINEER", "Accept the present settings", accept),
    ]);
  }

  const transfers = h("div.actions", [
    buttonFor("ENGINEER", "Copy device to offline values", () => upload(route, load)),
    buttonFor("ENGINEER", "Write offline values to device", () => download("Write the offline values to the device", name, route, { from: "offline" }, load)),
  ]);
  load();
  const tools = [field("Compare", left), field("With", right), h("button", { onclick: load }, "Refresh"), transfers];
  return h("section", h("div.toolbar", tools), result, pager.element);
}
