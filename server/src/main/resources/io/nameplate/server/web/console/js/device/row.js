// One parameter in the list: its value, quality and trend, and its details when opened.

import { path } from "../api.js";
import { copyable } from "../dialogs.js";
import { facts, fill, h, sentence, tag } from "../dom.js";
import { buttonFor } from "../session.js";
import { edit } from "./editor.js";
import { Sparkline, isPlotted } from "./sparkline.js";
import { valueText } from "./values.js";

/** States that are no fault of the device or the link. */
const CALM = { INITIAL_VALUE: "Default", NOT_READABLE: "Not readable", NO_PLACE: "No value" };

export class ParameterRow {
  #context;
  #parameter;
  #value = null;
  #stale = false;
  #trend;
  #cells = { value: h("td.value", "…"), quality: h("td"), details: h("td", { colspan: 5 }), whole: h("span") };
  #edit;

  constructor(context) {
    const { parameter, label, side, showMembers } = (this.#context = context);
    const plots = side === "online" && isPlotted(parameter);
    this.#trend = plots && new Sparkline(parameter.traits.includes("DYNAMIC"));
    this.#edit = buttonFor("OPERATOR", "Edit", () => edit({ ...context, parameter: this.#parameter, value: this.#value }));
    this.#edit.ariaLabel = `Edit ${label}`;
    const details = h("tr.details", { hidden: true }, this.#cells.details);
    const toggle = h("button.disclose", { "aria-expanded": "false", title: parameter.help || null }, label);
    toggle.onclick = () => {
      toggle.ariaExpanded = details.hidden;
      details.hidden = !details.hidden;
    };
    const members = showMembers && h("button.members", { onclick: showMembers, "aria-label": `Members of ${label}` }, "Members");
    const { value, quality } = this.#cells;
    const link = { href: path`#/device/${context.device}/trend?name=${parameter.name}`, "aria-label": `Chart of ${label}` };
    const chart = plots && (parameter.traits.includes("DYNAMIC") ? h("a", link, this.#trend.element) : this.#trend.element);
    const cells = [h("th", { scope: "row" }, toggle), value, quality, h("td", chart), h("td.actions", members, this.#edit)];
    this.elements = [h("tr", { "data-name": parameter.name }, cells), details];
    this.describe(parameter);
  }

  /** Takes attributes, which may follow other values. */
  describe(parameter) {
    if (parameter.unit !== this.#parameter?.unit && this.#trend) this.#trend.clear();
    this.#parameter = parameter;
    this.#edit.hidden = !parameter.writable;
    const list = parameter.choices.map((each) => `${parameter.enumeration === "BITS" ? "Bit " : ""}${each.value}: ${each.label}`);
    fill(this.#cells.details, [
      parameter.help && h("p", parameter.help),
      facts([
        ["Name", parameter.name],
        ["Type", parameter.type],
        ["Range", parameter.range],
        ["Default", parameter.defaultText],
        ["Read-only", sentence(parameter.readOnlyBecause)],
        ["Values", list.join(" · ")],
        ["Now", this.#cells.whole],
        ["NodeId", copyable(parameter.nodeId, "NodeId")],
      ]),
    ]);
    if (this.#value) this.#draw();
  }

  show(value) {
    const changed = this.#stale || ["text", "meanings", "code", "detail"].some((key) => JSON.stringify(value[key]) !== JSON.stringify(this.#value?.[key]));
    this.#value = value;
    this.#stale = false;
    if (changed) this.#draw();
  }

  /** Until its next value comes, the one shown is only the last known. */
  lose() {
    this.#stale = true;
    if (this.#value) this.#draw();
  }

  tick() {
    const good = !this.#stale && this.#value?.quality === "Good" && typeof this.#value.value === "number";
    if (this.#trend) this.#trend.add(good ? this.#value.value : null);
  }

  #draw() {
    const { quality, code, detail, text } = this.#value;
    const secret = this.#parameter.traits.includes("SECRET");
    const calm = secret ? "Hidden" : this.#parameter.traits.includes("INVALID") ? "Not in use" : CALM[code];
    const good = quality === "Good" && !this.#stale && !calm;
    // Every set bit is named, since the one that is cut off could be the alarm.
    fill(this.#cells.value, h(this.#parameter.enumeration ? "span" : "span.clip", valueText(this.#parameter, shortened(this.#parameter, this.#value))));
    this.#cells.value.classList.toggle("muted", !good);
    this.#cells.whole.textContent = [text, sentence(detail)].filter(Boolean).join(" · ") || "–";
    if (this.#stale) fill(this.#cells.quality, tag("doubt", "Stale"));
    else if (good) fill(this.#cells.quality, h("span.muted", this.#context.side === "online" ? "Good" : "Stored"));
    else if (calm) fill(this.#cells.quality, h("span.tag.plain", { title: detail }, calm));
    else fill(this.#cells.quality, tag(quality === "Bad" ? "bad" : "doubt", quality), h("small.clip", { title: detail }, detail));
  }
}

/** A measurement keeps six digits, and at least two decimals. The details have all, as has a setting. */
function shortened({ traits, writable, kind }, shown) {
  const { value, text } = shown;
  if (writable || !traits.includes("DYNAMIC") || !["FLOAT", "DOUBLE"].includes(kind) || typeof value !== "number") return shown;
  const short = Math.abs(value) < 1e4 ? value.toPrecision(6) : value.toFixed(2);
  return short.length < text.length ? { ...shown, text: short } : shown;
}
