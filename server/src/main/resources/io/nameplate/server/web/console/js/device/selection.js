// @ts-check
// The rows of a download's preview, each with a tick box, and what the ticks mean to the API.

import { h, sentence, table, tag } from "../dom.js";

/** @typedef {{name: string, label: string, left: ?string, right: ?string, note: string}} Setting */
/** @typedef {{step: string, setting: Setting, heldBack: ?string}} Step */

/** @param {Setting} setting */
export const settingName = ({ label, name }) => [label, label !== name && h("small.code", name)];

/** @param {?string} text */
export const settingValue = (text) => (text == null ? h("span.muted", "–") : text === "" ? h("span.muted", "(empty)") : text);

/** @param {Step} step */
const isWritten = ({ step }) => step === "DIFFERS";

/**
 * The rows that a preview could write, after those of earlier previews. A row that was held back once stays marked so.
 * @param {Step[]} rows
 * @param {Step[]} steps
 * @returns {Step[]}
 */
export function differing(rows, steps) {
  const all = new Map(rows.map((row) => [row.setting.name, row]));
  for (const step of steps.filter((each) => isWritten(each) || each.heldBack)) {
    const earlier = all.get(step.setting.name);
    all.set(step.setting.name, earlier?.heldBack ? { ...earlier, setting: { ...step.setting, note: earlier.setting.note } } : step);
  }
  return [...all.values()];
}

/**
 * @param {Step[]} rows
 * @param {Step[]} steps the preview, whose writes are ticked
 * @returns {{table: HTMLElement, ticked: () => string[]}}
 */
export function tickBoxes(rows, steps) {
  const written = new Set(steps.filter(isWritten).map((each) => each.setting.name));
  const boxes = rows.map(({ setting: { name, label } }) =>
    /** @type {HTMLInputElement} */ (h("input", { type: "checkbox", value: name, checked: written.has(name), "aria-label": `Write ${label}` })),
  );
  const cells = rows.map(({ setting, heldBack }, index) => [
    boxes[index],
    settingName(setting),
    settingValue(setting.left),
    h("b", settingValue(setting.right)),
    heldBack && [tag("doubt", heldBack === "COMMAND" ? "Command" : "Controller's"), h("small", sentence(setting.note))],
  ]);
  return {
    table: table(["Write", "Setting", "Old", "New", ""], cells),
    ticked: () => boxes.filter((box) => box.checked).map((box) => box.value),
  };
}

/**
 * @param {Step[]} rows
 * @param {string[]} ticked
 * @returns {{include: string[], exclude: string[]}}
 */
export function selectionOf(rows, ticked) {
  /** @param {(row: Step, isTicked: boolean) => unknown} wanted */
  const names = (wanted) => rows.filter((row) => wanted(row, ticked.includes(row.setting.name))).map((row) => row.setting.name);
  return { include: names((row, isTicked) => row.heldBack && isTicked), exclude: names((row, isTicked) => !row.heldBack && !isTicked) };
}

/**
 * Whether a preview writes the ticked rows with the values shown, and nothing else.
 * @param {Step[]} steps
 * @param {Step[]} rows
 * @param {string[]} ticked
 */
export function writesJust(steps, rows, ticked) {
  const shown = new Map(rows.map(({ setting }) => [setting.name, setting.right]));
  const writes = steps.filter(isWritten).map((each) => each.setting);
  return writes.length === ticked.length && writes.every(({ name, right }) => ticked.includes(name) && shown.get(name) === right);
}
