// Who uses the console. This only shapes the pages: the server decides what is allowed.

import { get } from "./api.js";
import { h } from "./dom.js";

export const roles = ["OBSERVER", "OPERATOR", "ENGINEER", "ADMINISTRATOR"];
export const session = {};

export const loadSession = async () => Object.assign(session, await get("/session"));
export const may = (role) => roles.indexOf(session.role) >= roles.indexOf(role);

/** A button that says why it is disabled for a user who lacks the role. */
export function buttonFor(role, text, onclick, style = "") {
  const title = may(role) ? null : `This needs the role ${role.toLowerCase()}`;
  return h(`button${style}`, { type: "button", onclick, disabled: !may(role), title }, text);
}
