// The dialogs that change which devices the plant has.

import { follow, get, path, post, put, remove } from "./api.js";
import { ask, attempt, Dialog, toast } from "./dialogs.js";
import { count, field, fill, h, notice, select, table } from "./dom.js";
import { deviceLink } from "./health.js";
import { isCatalogue, protocolOf } from "./protocols.js";

const LISTED = 50;
const nameField = (value) =>
  field("Name", h("input", { name: "name", value, required: true, maxlength: 64 }), "Letters, digits and _ . -");

export function scan() {
  const dialog = new Dialog("Scan for devices");
  const targets = h("input", { name: "targets", required: true, value: localStorage.getItem("targets") });
  dialog.step({
    body: [
      field("Addresses", targets, "Such as 192.168.1.0/24, 192.168.1.10-40 or 192.168.1.7:44818; several with commas between them. For PROFINET, put profinet:// before each"),
      h("p.muted", "Each address is asked who it is. Nothing is written, and no other address is contacted."),
    ],
    action: "Start scan",
    async run() {
      const { id } = await post("/scans", { targets: targets.value.split(/[\s,;]+/).filter(Boolean) });
      localStorage.setItem("targets", targets.value);
      await dialog.guard(() => watchScan(dialog, id));
    },
  });
}

async function watchScan(dialog, id) {
  const [bar, text] = [h("progress", { "aria-label": "Scan" }), h("p", { role: "status" })];
  dialog.step({ body: [bar, text] });
  const end = await follow(`/scans/${id}`, dialog.signal, (now) => {
    Object.assign(bar, { max: now.total, value: now.asked });
    fill(text, `Asked ${now.asked} of ${now.total} addresses; ${count(now.found, "device")} answered.`);
    return now.ended;
  });
  if (end.failure) throw new Error(end.failure);
  dialog.step({
    body: [
      end.found
        ? notice("good", `${count(end.found, "device")} answered, ${end.added.length} of them new.`)
        : notice("doubt", "No device answered. Check the addresses, and that this computer is on their network."),
      end.added.length > 0 && table(["New device", ""], end.added.slice(0, LISTED).map((name) => found(h("tr"), name))),
      end.added.length > LISTED && h("p.muted", "The others are in the plant's list."),
    ],
  });
}

function found(row, name, kept = false) {
  const changed = (device) => found(row, device.name, true);
  const button = (text, work) => h("button", { type: "button", onclick: attempt(work) }, text);
  return fill(
    row,
    h("td", deviceLink(name)),
    h("td.actions", [
      !kept && button("Keep in the plant", () => adopt(name).then(changed)),
      button("Rename", () => rename(name, changed)),
      button("Choose description", () => pin(name, changed)),
    ]),
  );
}

export function add() {
  ask("Add a device", {
    body: [
      nameField(""),
      field("Address", h("input", { name: "address", required: true }), "An IP address for EtherNet/IP, or profinet://IP; with :port unless it is the usual one"),
      field("Route (optional)", h("input", { name: "route" }), "Port and link pairs such as 1,3, for an EtherNet/IP device behind another"),
    ],
    action: "Add",
    run: (values) => post("/devices", values),
  });
}

export async function adopt(name) {
  const device = await post(path`/devices/${name}/adopt`);
  toast(`${name} stays in the plant, whatever is scanned later`);
  return device;
}

export function rename(name, done) {
  ask(`Rename ${name}`, {
    body: [nameField(name), notice("doubt", "The name is part of each NodeId, so OPC UA clients must be given the new ones.")],
    action: "Rename",
    run: (values) => put(path`/devices/${name}/name`, values).then(done),
  });
}

export async function pin(name, done = () => {}) {
  const [{ device, pinned }, library] = await Promise.all([get(path`/devices/${name}`), get("/library")]);
  const fits = ({ product }) =>
    product.protocol === protocolOf(device).name &&
    (device.vendorId == null || (product.vendorId === device.vendorId && product.productCode === device.productCode));
  const options = library
    .flatMap((file) => file.descriptions)
    .filter((each) => fits(each) || each.fileName === pinned)
    .map(({ fileName, product }) => [fileName, isCatalogue(product) ? fileName : `${fileName} (revision ${product.majorRevision}.${product.minorRevision})`]);
  ask(`Choose the description file of ${name}`, {
    body: [
      field("Description", select({ name: "file" }, [["", "None: take the best match"], ...options], pinned)),
      options.length
        ? notice("doubt", "A file that you choose is trusted for writes, even if it is for another revision of the device.")
        : notice("plain", "The library has no file for this product. ", h("a", { href: "#/library" }, "Import one")),
    ],
    action: "Save",
    run: ({ file }) => put(path`/devices/${name}/pin`, { description: file || null }).then(done),
  });
}

export async function exclude(name) {
  const detail = await get(path`/devices/${name}`);
  ask(`Exclude parameters of ${name}`, {
    body: field("Never restored", h("textarea", { name: "entries", rows: 5 }, detail.exclude.join("\n")), "A name or a label on each line. No restore writes these."),
    action: "Save",
    run: ({ entries }) => put(path`/devices/${name}/exclude`, { exclude: entries.split("\n").map((each) => each.trim()).filter(Boolean) }),
  });
}

export function discard(name, done) {
  ask(`Remove ${name}?`, {
    body: h("p", "It is no longer served over OPC UA. Its offline values and snapshots stay, for a later device of this name."),
    action: "Remove",
    grave: true,
    run: () => remove(path`/devices/${name}`).then(done),
  });
}
