// The files that came with the device's description.

import { url } from "../api.js";
import { empty, h, table } from "../dom.js";

const KINDS = { IMAGE: "Picture", DOCUMENT: "Document", PROTOCOL_SUPPORT: "Protocol support file", UI_PLUGIN: "UI plug-in (not run)" };

export default function documents({ route, detail }) {
  if (!detail.documents.length) return empty("No documents", h("p", "Manuals and pictures come with an FDI package."));
  const rows = detail.documents.map(({ name, kind, bytes }) => [
    h("a", { href: url(`${route}/document`, { name }), download: true }, name),
    KINDS[kind],
    `${Math.ceil(bytes / 1024).toLocaleString("en")} KiB`,
  ]);
  return table(["File", "Kind", "Size"], rows);
}
