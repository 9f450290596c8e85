// The login form, which stands in for any page until the user is known.

import { post } from "../api.js";
import { field, fill, h, notice } from "../dom.js";
import { session } from "../session.js";

export default function login({ restart }) {
  const error = h("div");

  async function onsubmit(event) {
    event.preventDefault();
    try {
      await post("/session", Object.fromEntries(new FormData(event.target)));
      if (location.hash === "#/login") location.replace("#/");
      else restart();
    } catch (failure) {
      fill(error, notice("bad", failure.message));
    }
  }

  const command = h("code", "nameplate user add NAME --role administrator");
  return h("form.login", { onsubmit }, [
    h("h1", "Log in"),
    !session.hasUsers && notice("plain", "There is no user yet. On the server, run ", command, " as its log shows."),
    field("User", h("input", { name: "user", autocomplete: "username", autocapitalize: "none", required: true })),
    field("Password", h("input", { name: "password", type: "password", autocomplete: "current-password", required: true })),
    error,
    h("button.primary", "Log in"),
  ]);
}
