// @ts-check
// The receivers of notices, each with a button that sends a trial.

import { get, post } from "./api.js";
import { count, fill, h, notice, sentence, table, tag, time } from "./dom.js";

/**
 * @typedef {object} Receiver
 * @property {number} number
 * @property {string} name
 * @property {string[]} events
 * @property {string[]} areas
 * @property {number} waiting
 * @property {number} dropped
 * @property {string | null} lastDelivery
 * @property {string | null} problem
 */

/** @param {Receiver} receiver */
function state({ problem, lastDelivery, waiting, dropped }) {
  return [
    problem ? tag("bad", "Failing") : lastDelivery ? tag("good", "Delivering") : h("span.muted", "No notice sent since the start"),
    problem && h("small", sentence(problem)),
    lastDelivery && h("small", "Last delivered ", time(lastDelivery)),
    waiting > 0 && h("small", `${count(waiting, "notice")} waiting`),
    dropped > 0 && h("small", `${count(dropped, "notice")} dropped`),
  ];
}

/** The section of the Administration page. */
export async function receivers() {
  const list = h("div");
  const result = h("div", { "aria-live": "polite" });
  /** @type {Map<number, HTMLElement>} Only these cells are drawn again, so that a button keeps the focus. */
  const states = new Map();

  /** @param {Receiver} receiver */
  async function trial({ number, name }) {
    fill(result, h("p.muted", `Sending a trial to receiver ${number}…`));
    try {
      const { delivered, text } = await post(`/receivers/${number}/trial`, undefined);
      fill(result, notice(delivered ? "good" : "bad", `${sentence(name)}: ${text}`));
      for (const each of await get("/receivers", {})) fill(states.get(each.number), state(each));
    } catch (failure) {
      fill(result, notice("bad", failure instanceof Error ? failure.message : String(failure)));
    }
  }

  /** @param {Receiver} receiver */
  function row(receiver) {
    states.set(receiver.number, h("div", state(receiver)));
    const label = `Send a trial to receiver ${receiver.number}`;
    return [
      `${receiver.number}. ${sentence(receiver.name)}`,
      [sentence(receiver.events.join(", ") || "every kind"), h("small", receiver.areas.join(", ") || "Whole plant")],
      states.get(receiver.number),
      h("div.actions", h("button", { "aria-label": label, onclick: () => trial(receiver) }, "Send a trial")),
    ];
  }

  /** @type {Receiver[]} */
  const all = await get("/receivers", {});
  const none = h("p.muted", "Nobody is told when something needs attention. Add a webhook or a mail address under “notify” in the configuration.");
  fill(list, all.length ? table(["Receiver", "Is told of", "State", ""], all.map(row)) : none);
  return h("section", h("div.toolbar", h("h2", "Notices")), list, result);
}
