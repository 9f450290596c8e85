// The description files, and a place to drop more.

import { get, path, put } from "../api.js";
import { attempt } from "../dialogs.js";
import { count, empty, fill, h, matches, notice, table, tag } from "../dom.js";
import { deviceLink } from "../health.js";
import { Pager } from "../pager.js";
import { isCatalogue, PROFINET } from "../protocols.js";
import { buttonFor, may } from "../session.js";

const SIGNATURES = { UNSIGNED: ["plain", "Unsigned"], UNTRUSTED: ["doubt", "Signer not trusted"], TRUSTED: ["good", "Trusted"] };
const HEADINGS = ["File", "Result", "Product", "Signature", "Serves"];
const NAMED = 5;

export default async function library({ signal }) {
  let files = await get("/library");
  const [list, imported] = [h("div"), h("section.imported", { "aria-live": "polite" })];
  const pager = new Pager(50, draw);
  const search = h("input", { type: "search", placeholder: "Search file, vendor or product", "aria-label": "Search", oninput: draw });
  const picker = h("input", { type: "file", multiple: true, accept: ".fdix,.eds,.xml,.zip,.edd,.ddl", hidden: true });

  function draw() {
    const names = (file) => file.descriptions.flatMap(({ product }) => [product.vendorName, product.productName]);
    const found = pager.slice(files.filter((file) => matches(search.value, file.file, ...names(file))));
    fill(list, found.length ? table(HEADINGS, found.flatMap(rows)) : empty(files.length ? "No file matches" : "The library is empty"));
  }

  async function take(dropped) {
    const verdicts = [];
    for (const [i, file] of dropped.entries()) {
      fill(imported, notice("plain", `Reading ${file.name} (${i + 1} of ${dropped.length})…`));
      const refusal = ({ message }) => [{ file: file.name, descriptions: [], diagnostics: [{ severity: "ERROR", message }] }];
      verdicts.push(...(await put(path`/library/${file.name}`, file).catch(refusal)));
    }
    picker.value = "";
    fill(imported, h("h2", "Just imported"), table(HEADINGS, verdicts.flatMap(rows)));
    files = await get("/library");
    draw();
  }

  picker.onchange = attempt(() => take([...picker.files]));
  const zone = h("div.drop", "Drop .fdix, .eds, GSDML, IODD or .zip files here, or ", buttonFor("ENGINEER", "Choose files", () => picker.click(), ".primary"));
  // On the whole window, since a file that misses the zone would replace the page.
  const hover = (event) => {
    event.preventDefault();
    zone.classList.toggle("over", event.type === "dragover" && may("ENGINEER"));
  };
  for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, hover, { signal });
  addEventListener("drop", attempt((event) => event.dataTransfer.files.length && take([...event.dataTransfer.files])), { signal });

  draw();
  return [h("div.title", h("h1", "Library")), zone, picker, imported, h("section", h("div.toolbar", h("h2", "All files"), search), list, pager.element)];
}

function about(product, parameters) {
  if (isCatalogue(product)) return [`PROFINET device ${PROFINET.id(product.productCode)}`];
  return [`revision ${product.majorRevision}.${product.minorRevision}`, count(parameters, "parameter")];
}

function rows({ file, accepted, descriptions, diagnostics }) {
  const each = (show) => descriptions.map((description) => h("div", show(description)));
  const line = h("tr", [
    h("th", { scope: "row" }, file),
    h("td", accepted ? tag("good", "Accepted") : tag("bad", "Refused")),
    h("td", each(({ product, parameters }) => [
      product.productName,
      h("small", [product.vendorName, ...about(product, parameters)].filter(Boolean).join(" · ")),
    ])),
    h("td", each(({ signature }) => [tag(...SIGNATURES[signature.state]), h("small", signature.signer), h("small", signature.detail)])),
    h("td", each(({ devices }) => [
      devices.slice(0, NAMED).map((name) => h("div", deviceLink(name))),
      devices.length > NAMED && h("small", `and ${(devices.length - NAMED).toLocaleString("en")} more`),
      devices.length === 0 && h("span.muted", "No device"),
    ])),
  ]);
  if (!diagnostics.length) return [line];
  const errors = diagnostics.filter(({ severity }) => severity === "ERROR").length;
  const summary = [errors && count(errors, "error"), errors < diagnostics.length && count(diagnostics.length - errors, "warning")];
  const findings = diagnostics.map(({ file: where, line: number, message, excerpt }) =>
    h("li", number > 0 && h("b", where === file ? `Line ${number}: ` : `${where}, line ${number}: `), message, excerpt && h("small.code", excerpt)),
  );
  const details = h("details", { open: !accepted }, h("summary", summary.filter(Boolean).join(", ")), h("ul", findings));
  return [line, h("tr.details", h("td", { colspan: HEADINGS.length }, details))];
}
