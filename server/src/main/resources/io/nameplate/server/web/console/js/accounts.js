// What the administration and the account page share: passwords and tokens.

import { get, path, post, put, remove } from "./api.js";
import { ask, copyable, Dialog, toast } from "./dialogs.js";
import { field, fill, h, notice, select, table, time, words } from "./dom.js";
import { may, roles, session } from "./session.js";

export const roleField = (chosen) =>
  field("Role", select({ name: "role" }, roles.filter(may).map((role) => [role, words(role)]), chosen),
    "An observer reads; an operator also writes and runs methods; an engineer also transfers, imports and scans");

const secret = (name, autocomplete) => h("input", { name, type: "password", required: true, autocomplete });

export const passwordFields = () => [
  field("New password", secret("password", "new-password"), "At least 8 characters"),
  field("New password again", secret("again", "new-password")),
];

/** A form's values without the repeated password, which must agree. */
export function withPassword({ again, ...values }) {
  if (again !== values.password) throw new Error("The two passwords differ");
  return values;
}

export function changePassword(user, done) {
  ask(`Set the password of ${user}`, {
    body: [user === session.user && field("Present password", secret("old", "current-password")), passwordFields()],
    action: "Set password",
    async run(values) {
      await put(path`/users/${user}/password`, withPassword(values));
      toast(`The password is set, and ${user} must log in again`);
      done();
    },
  });
}

/** The section that lists and makes the tokens of these users. */
export async function tokens(owners) {
  const list = h("div");

  async function load() {
    const all = (await get("/tokens")).filter((token) => owners.includes(token.user));
    const rows = all.map((token) => [
      token.label,
      token.user,
      words(token.role),
      time(token.created),
      token.expires ? time(token.expires) : "Never",
      h("div.actions", h("button", { onclick: () => revoke(token) }, "Revoke")),
    ]);
    const hint = h("p.muted", "A token lets a script use the ", h("a", { href: "api/v1/openapi.json" }, "API"), " in a user's name.");
    fill(list, rows.length ? table(["Label", "User", "Role", "Made", "Expires", ""], rows) : hint);
  }

  const revoke = ({ id, label }) =>
    ask(`Revoke ${label}?`, {
      body: h("p", "Scripts that use this token stop working."),
      action: "Revoke",
      grave: true,
      run: () => remove(path`/tokens/${id}`).then(load),
    });

  function create() {
    const dialog = new Dialog("New token");
    dialog.step({
      body: [
        field("Label", h("input", { name: "label", required: true }), "What will use it"),
        field("User", select({ name: "user" }, owners.map((name) => [name, name]), session.user)),
        roleField("OBSERVER"),
        field("Valid for days", h("input", { name: "days", type: "number", min: 1, value: 365 }), "Empty for no end"),
      ],
      action: "Make token",
      async run({ days, ...values }) {
        const made = await post("/tokens", { ...values, days: days ? Number(days) : null });
        dialog.step({ body: [copyable(made.secret, "Token"), notice("doubt", "Copy it now. It cannot be shown again.")] });
        await load();
      },
    });
  }

  await load();
  const button = h("button", { onclick: create, disabled: owners.length === 0 }, "New token");
  return h("section", h("div.toolbar", h("h2", "Tokens"), h("div.actions", button)), list);
}
