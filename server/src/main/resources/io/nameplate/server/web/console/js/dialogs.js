// Modal dialogs, and short messages that go away by themselves.

import { fill, h, notice } from "./dom.js";

/** So that a double click or a repeated key cannot confirm what has only just appeared. */
const ARMING = 500;

export function toast(text, kind = "good") {
  const message = h(`div.notice.${kind}`, text);
  const toasts = document.getElementById("toasts");
  toasts.append(message);
  // Showing it anew brings it above an open dialog.
  toasts.togglePopover?.(false);
  toasts.togglePopover?.(true);
  setTimeout(() => message.remove(), kind === "bad" ? 12000 : 5000);
}

/** Wraps an event handler so that its failure is shown. */
export function attempt(work) {
  return async (event) => {
    try {
      await work(event);
    } catch (failure) {
      if (failure.name !== "AbortError") toast(failure.message, "bad");
    }
  };
}

export const closeDialogs = () => document.querySelectorAll("dialog").forEach((each) => each.close());

/** A dialog that shows one step after another. Its signal is aborted when it closes. */
export class Dialog {
  #element;
  #content = h("div");
  #closing = new AbortController();
  #back = null;

  constructor(title) {
    this.#element = h("dialog", { "aria-label": title }, h("h2", title), this.#content);
    this.#element.addEventListener("close", () => {
      this.#element.remove();
      this.#closing.abort();
    });
    this.#element.addEventListener("cancel", (event) => {
      event.preventDefault();
      this.#back?.click();
    });
    document.body.append(this.#element);
    this.#element.showModal();
  }

  get signal() {
    return this.#closing.signal;
  }

  close() {
    this.#element.close();
  }

  /**
   * Shows `body` above two buttons. `run` gets the form's values; its failure is shown in place.
   * A `grave` step changes something: it has the focus on the way back, and is sent only once.
   * Like any `delayed` step, it cannot be sent in its first moment.
   * Where going back changes something too, as an abort does, no stray key may do it: see `wary`.
   */
  step({ body, action, run, grave = false, delayed = grave, wary = false, back = action ? "Cancel" : "Close", onBack = () => this.close() }) {
    const error = h("div");
    const forward = action && h("button.primary", { type: "submit", disabled: delayed }, action);
    const backward = h("button", { type: "button", onclick: attempt(onBack) }, back);
    const onsubmit = async (event) => {
      event.preventDefault();
      forward.disabled = backward.disabled = true;
      try {
        await run(Object.fromEntries(new FormData(form)));
      } catch (failure) {
        if (!this.signal.aborted) fill(error, notice("bad", failure.message));
        else if (failure.name !== "AbortError") toast(failure.message, "bad");
      }
      forward.disabled = grave;
      backward.disabled = false;
      if (form.isConnected) focus();
    };
    const form = h("form", { onsubmit, tabindex: -1 }, h("div.body", body), error, h("footer", backward, forward));
    const focus = () => ((!grave && (form.querySelector("input, select, textarea") ?? forward)) || (wary ? form : backward)).focus();
    this.#back = wary ? null : backward;
    fill(this.#content, form);
    focus();
    if (delayed) setTimeout(() => (forward.disabled = false), ARMING);
  }

  /** Shows the failure of some work as the last step. */
  async guard(work) {
    try {
      await work();
    } catch (failure) {
      if (!this.signal.aborted) this.step({ body: notice("bad", failure.message) });
    }
  }
}

/** A dialog of one step, which closes when `run` has succeeded. */
export function ask(title, { run, ...step }) {
  const dialog = new Dialog(title);
  dialog.step({
    ...step,
    async run(values) {
      await run(values);
      dialog.close();
    },
  });
}

/** Read-only text with a button that copies it. */
export function copyable(text, what) {
  const input = h("input.code", { value: text, readonly: true, "aria-label": what });
  const copy = attempt(async () => {
    input.select();
    // The clipboard API is missing on plain HTTP off loopback.
    await (navigator.clipboard ? navigator.clipboard.writeText(text) : document.execCommand("copy"));
    toast(`${what} copied`);
  });
  return h("div.copyable", input, h("button", { type: "button", onclick: copy }, "Copy"));
}
