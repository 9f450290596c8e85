// How a value is shown and typed. It stays text throughout, so that no digit is lost.

import { field, h, select } from "../dom.js";

const FORMS = {
  OCTET: "Hex bytes, such as 01 A0",
  DATE: "Such as 2026-01-31",
  TIME: "Such as 08:00:00",
  DATE_AND_TIME: "Such as 2026-01-31T08:00:00Z",
  DURATION: "Milliseconds",
};

export function valueText(parameter, { text, meanings }) {
  if (parameter.traits.includes("SECRET")) return "••••";
  if (text == null) return "–";
  if (parameter.enumeration === "BITS" && !parameter.array) return `${meanings.join(", ") || "None"} (${text})`;
  if (meanings.length) return meanings.join(", ");
  return [text === "" ? "(empty)" : text, parameter.unit && h("span.unit", ` ${parameter.unit}`)];
}

/** A control for a value of this parameter, and a function that gives what it holds as text. */
export function valueInput(parameter, label, current) {
  const single = !parameter.array && !parameter.traits.includes("SECRET");
  if (single && parameter.kind === "BOOLEAN") {
    const named = (bit, text) => [text, parameter.choices.find((each) => each.value === bit)?.label ?? text];
    return choice(label, [named("0", "false"), named("1", "true")], current);
  }
  if (single && parameter.enumeration === "BITS" && current != null) return bits(parameter, label, current);
  const options = parameter.enumeration === "VALUES" ? parameter.choices.map((each) => [each.value, each.label]) : [];
  if (single && options.length && !hasUnlisted(parameter)) return choice(label, options, current);

  const secret = parameter.traits.includes("SECRET");
  const input = h("input", { type: secret ? "password" : "text", value: current, autocomplete: secret ? "new-password" : "off" });
  input.onfocus = () => input.select();
  const hints = [
    parameter.range && `${parameter.kind === "ASCII" ? "Length" : "Range"} ${parameter.range.replaceAll("..", " to ")}`,
    FORMS[parameter.kind],
    parameter.array && "Commas between the elements",
    options.map(([value, text]) => `${value}: ${text}`).join(", "),
  ];
  const title = parameter.unit ? `${label} (${parameter.unit})` : label;
  return { element: field(title, input, hints.filter(Boolean).join(". ")), read: () => input.value };
}

/** Whether the range admits many more values than have names, which then only mark special ones. */
function hasUnlisted({ range, choices }) {
  const [low, high] = range.split("..").map(Number);
  return Boolean(range) && !(high - low < 2 * choices.length);
}

function choice(label, options, current) {
  const listed = options.some(([value]) => value === current);
  const control = select({ required: true }, listed ? options : [["", "Choose…"], ...options], current);
  return { element: field(label, control), read: () => control.value };
}

/** Bits that have no name keep their state. */
function bits(parameter, label, current) {
  const width = 8 * Number(parameter.type.match(/\d+/)[0]);
  const mask = (each) => 1n << BigInt(each.value);
  const boxes = parameter.choices.map((each) => h("input", { type: "checkbox", checked: (BigInt(current) & mask(each)) !== 0n }));
  const read = () => {
    const all = parameter.choices.reduce((sum, each, i) => (boxes[i].checked ? sum | mask(each) : sum & ~mask(each)), BigInt(current));
    return String(parameter.kind === "INTEGER" ? BigInt.asIntN(width, all) : all);
  };
  return { element: h("fieldset", h("legend", label), boxes.map((box, i) => h("label.check", box, parameter.choices[i].label))), read };
}
