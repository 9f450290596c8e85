// @ts-check
// This server's role in its redundant pair, with the button that promotes it.

import { get, post } from "./api.js";
import { ask } from "./dialogs.js";
import { facts, h, notice, tag } from "./dom.js";

/**
 * @typedef {object} Pair
 * @property {string} role
 * @property {number} serviceLevel
 * @property {string} uri
 * @property {string} peer
 * @property {string} peerState
 */

/** @type {Record<string, [string, string]>} */
const STATES = { primary: ["good", "Primary"], standby: ["plain", "Standby"], unpaired: ["doubt", "In no pair"], silent: ["bad", "Silent"] };

/**
 * The section of the Administration page.
 * @param {() => void} done
 */
export async function pairSection(done) {
  /** @type {Pair} */
  const { role, serviceLevel, uri, peer, peerState } = await get("/redundancy", {});
  const force = peerState === "primary" || peerState === "unpaired";
  const warning = {
    primary: "The other server is the primary. It steps down, and its clients can no longer write.",
    unpaired: "The other server is in no pair and will not step down, so both will write to the devices.",
    silent: "Make sure that the other server is off. If it is only cut off from this one, both will write to the devices.",
  }[peerState];
  const promote = () =>
    ask("Make this server the primary?", {
      body: [h("p", "It will write to devices, publish and send notices."), warning && notice("doubt", warning)],
      action: "Make it the primary",
      grave: true,
      run: () => post("/redundancy/promote", { force }).then(() => location.reload()),
    });
  const offered = role === "standby" || peerState === "primary";
  const actions = [h("button", { onclick: done }, "Refresh"), offered && h("button", { onclick: promote }, "Make this server the primary")];
  return h("section", [
    h("div.toolbar", h("h2", "Redundant pair"), h("div.actions", actions)),
    facts([
      ["This server", [tag(...STATES[role]), h("small.code", uri)]],
      ["Service level", String(serviceLevel)],
      ["The other server", [tag(...STATES[peerState]), h("small.code", peer)]],
    ]),
  ]);
}
