// A device's saved settings, on the server and as backup files.

import { get, path, post, put, remove, url } from "../api.js";
import { ask, attempt } from "../dialogs.js";
import { empty, field, fill, h, sentence, table, tag, time } from "../dom.js";
import { buttonFor } from "../session.js";
import { download } from "./transfer.js";

const KINDS = { TAKEN: "By a person", TIMED: "Timed", ACCEPTED: "Accepted" };

export default async function snapshots({ name, route }) {
  const list = h("div");

  async function load() {
    const all = await get(`${route}/snapshots`);
    const advice = h("p", "A snapshot saves the device's settings, to compare with later or to restore onto a replacement.");
    fill(list, all.length ? table(["Label", "Taken", "Kind", "Serial number", ""], all.map(row)) : empty("No snapshots yet", advice));
  }

  function row({ id, label, time: taken, user, serialNumber, warning, kind, reference }) {
    const from = `snapshot:${id}`;
    const title = label || `snapshot ${id}`;
    const discard = () =>
      ask(`Delete ${title}?`, {
        body: h("p", "The saved settings are lost. The device is not changed."),
        action: "Delete",
        grave: true,
        run: () => remove(`${route}/snapshots/${id}`).then(load),
      });
    const accept = () =>
      ask(`Make ${title} the reference?`, {
        body: h("p", "Each setting that differs from it then counts as drift. The device is not changed."),
        action: "Make it the reference",
        grave: true,
        run: () => put(`${route}/reference`, { snapshot: id }).then(load),
      });
    const actions = [
      h("a.button", { href: path`#/device/${name}/compare?left=${from}` }, "Compare"),
      h("a.button", { href: url(`${route}/backup`, { of: from }), download: true }, "Save as file"),
      buttonFor("ENGINEER", "Restore to device", () => download(`Restore ${title}`, name, route, { from })),
      !reference && [buttonFor("ENGINEER", "Use as reference", accept), buttonFor("ENGINEER", "Delete", discard)],
    ];
    const marks = [reference && [" ", tag("plain", "Reference")], warning && h("small", tag("doubt", "Incomplete"), " ", sentence(warning))];
    return [[label || `Snapshot ${id}`, marks], time(taken), [KINDS[kind], user && h("small", user)], serialNumber, h("div.actions", actions)];
  }

  const take = () =>
    ask("Take a snapshot", {
      body: field("Label", h("input", { name: "label", maxlength: 100 }), "Such as: after commissioning"),
      action: "Take snapshot",
      run: (values) => post(`${route}/snapshots`, values).then(load),
    });
  const picker = h("input", { type: "file", accept: ".yaml,.yml,.json", hidden: true });
  picker.onchange = attempt(async () => {
    const [file] = picker.files;
    const backup = await textOf(file);
    picker.value = "";
    download(`Restore ${file.name}`, name, route, { from: "backup", backup });
  });

  await load();
  const actions = [buttonFor("ENGINEER", "Restore a file to device", () => picker.click()), buttonFor("OPERATOR", "Take snapshot", take, ".primary")];
  const hint = h("p.muted", "Drift is measured from the reference: that snapshot, with what was written through Nameplate since.");
  return h("section", h("div.toolbar", h("h2", "Snapshots"), h("div.actions", actions)), picker, list, hint);
}

/** In the encodings that editors save. */
export async function textOf(file) {
  if (file.size > 3 << 20) throw new Error("The file is larger than 3 MiB. The restore command takes larger ones.");
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
