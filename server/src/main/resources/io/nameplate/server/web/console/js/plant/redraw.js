// @ts-check
// Live lists change under the user's hands, and must lose neither a click nor the keyboard's place.

/**
 * Gives an element these children, and leaves alone those that it has already. If the control with
 * the focus is replaced, the one with the same `data-key` gets it.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} wanted
 */
export function setChildren(parent, wanted) {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && parent.contains(focused) && focused.dataset.key;
  const kept = new Set(/** @type {Element[]} */ (wanted));
  [...parent.children].filter((child) => !kept.has(child)).forEach((child) => child.remove());
  wanted.forEach((child, i) => parent.children[i] === child || parent.insertBefore(child, parent.children[i] ?? null));
  if (!key || document.activeElement === focused) return;
  const successor = parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
}

/**
 * Makes a function that shows items in an element, and builds anew only those that have changed.
 * @template T an item that JSON can hold, and that differs from all others in its list
 * @param {HTMLElement} parent
 * @param {(item: T) => HTMLElement} build
 * @returns {(items: T[]) => void}
 */
export function liveList(parent, build) {
  /** @type {Map<string, HTMLElement>} */
  let built = new Map();
  return (items) => {
    built = new Map(
      items.map((item) => {
        const text = JSON.stringify(item);
        return [text, built.get(text) ?? build(item)];
      }),
    );
    setChildren(parent, [...built.values()]);
  };
}
