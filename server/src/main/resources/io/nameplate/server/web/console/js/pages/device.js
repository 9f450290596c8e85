// A device's page: its nameplate, and one of the tabs that device/sections.js lists.

import { get, path, url } from "../api.js";
import { header } from "../device/header.js";
import { sections } from "../device/sections.js";
import { fill, h, notice } from "../dom.js";
import { listen } from "../live.js";

const subject = ({ descriptionId, device }) => `${descriptionId} ${device.serialNumber} ${device.address} ${device.route}`;

export default async function device({ parts: [name, tab], query, signal, restart }) {
  const route = path`/devices/${name}`;
  const detail = await get(route);
  const section = sections.find((each) => each.id === tab) ?? sections[0];
  const head = h("div");
  const picture = h("img", { src: url(`${route}/picture`), alt: "", hidden: true, onload: () => (picture.hidden = false) });
  let shown, stream;
  document.title = `${name} · Nameplate`;

  function showHeader(now, live) {
    if (shown === (shown = JSON.stringify([now, live]))) return;
    const focused = [...head.querySelectorAll("button, a")].indexOf(document.activeElement);
    fill(head, header(now, route, picture, live));
    head.querySelectorAll("button, a")[focused]?.focus();
  }

  /** The page has one stream. A tab names the values that it wants on it, in place of the last. */
  function watch(wanted = {}, handlers = {}) {
    stream?.abort();
    stream = new AbortController();
    const own = {
      device(now) {
        // Starting anew closes the dialogs, which were opened for another unit or description.
        if (subject(now) !== subject(detail)) return restart();
        showHeader(Object.assign(detail, now), true);
        handlers.device?.();
      },
      removed: restart,
      lost() {
        showHeader(detail, false);
        handlers.lost?.();
        get(route).catch((failure) => failure.status === 404 && !signal.aborted && restart());
      },
    };
    if (!signal.aborted) listen(`${route}/events`, wanted, { ...handlers, ...own }, stream.signal);
  }

  signal.addEventListener("abort", () => stream?.abort());
  showHeader(detail, true);
  watch();
  const content = h("div", h("p.muted", "Loading…"));
  import(`../device/${section.id}.js`)
    .then((module) => module.default({ name, route, detail, query, signal, watch }))
    .catch((failure) => notice("bad", failure.message))
    .then((built) => fill(content, built));
  const link = ({ id, title }) => h("a", { href: path`#/device/${name}/${id}`, "aria-current": id === section.id && "page" }, title);
  return [head, h("nav.tabs.wrapped", { "aria-label": "Parts of the device" }, sections.map(link)), content];
}
