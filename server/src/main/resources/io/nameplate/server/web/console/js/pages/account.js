// The user's own password and tokens.

import { changePassword, tokens } from "../accounts.js";
import { h } from "../dom.js";
import { session } from "../session.js";

export default async function account({ restart }) {
  const button = h("button", { onclick: () => changePassword(session.user, restart) }, "Change password");
  return [h("div.title", h("h1", session.user), h("div.actions", button)), await tokens([session.user])];
}
