// Users, their tokens, and the certificates of OPC UA clients.

import { changePassword, passwordFields, roleField, tokens, withPassword } from "../accounts.js";
import { get, path, post, put, remove } from "../api.js";
import { ask } from "../dialogs.js";
import { facts, field, h, notice, table, tag, time, words } from "../dom.js";
import { pairSection } from "../pair.js";
import { receivers } from "../receivers.js";
import { session } from "../session.js";

const STATES = { WAITING: "doubt", TRUSTED: "good", REJECTED: "bad" };

export default async function admin({ restart }) {
  const [users, certificates] = await Promise.all([get("/users"), get("/certificates")]);
  return [
    h("div.title", h("h1", "Administration")),
    session.paired && (await pairSection(restart)),
    certificateSection(certificates, restart),
    userSection(users, restart),
    await tokens(users.map((user) => user.name)),
    await receivers(),
  ];
}

function userSection(users, done) {
  const add = () =>
    ask("Add a user", {
      body: [field("Name", h("input", { name: "name", required: true, autocomplete: "off" })), roleField("OBSERVER"), passwordFields()],
      action: "Add",
      run: (values) => post("/users", withPassword(values)).then(done),
    });
  const setRole = ({ name, role }) =>
    ask(`Change the role of ${name}`, {
      body: roleField(role),
      action: "Change role",
      run: (values) => put(path`/users/${name}/role`, values).then(done),
    });
  const discard = ({ name }) =>
    ask(`Remove ${name}?`, {
      body: h("p", "The user's logins and tokens end at once."),
      action: "Remove",
      grave: true,
      run: () => remove(path`/users/${name}`).then(done),
    });
  const rows = users.map((user) => [
    user.name,
    words(user.role),
    [user.hasPassword && "Password", user.certificate && "Certificate"].filter(Boolean).join(", "),
    h("div.actions", [
      h("button", { onclick: () => setRole(user) }, "Change role"),
      h("button", { onclick: () => changePassword(user.name, done) }, "Set password"),
      h("button", { onclick: () => discard(user) }, "Remove"),
    ]),
  ]);
  return h("section", [
    h("div.toolbar", h("h2", "Users"), h("div.actions", h("button", { onclick: add }, "Add user"))),
    rows.length ? table(["Name", "Role", "Logs in with", ""], rows) : h("p.muted", "There is no user yet."),
  ]);
}

function certificateSection(certificates, done) {
  const decide = ({ subject, thumbprint }, verb, warning) => {
    const confirm = () =>
      ask(`${words(verb)} this certificate?`, {
        body: [facts([["Subject", subject], ["Thumbprint", h("span.code", thumbprint)]]), notice("doubt", warning)],
        action: words(verb),
        grave: true,
        run: () => post(path`/certificates/${thumbprint}/${verb}`).then(done),
      });
    return h("button", { onclick: confirm }, words(verb));
  };
  const rows = certificates.map((each) => [
    [each.subject, h("small", each.applicationUri), h("small.code", each.thumbprint)],
    [tag(STATES[each.state], words(each.state)), h("small", each.fault)],
    time(each.since),
    time(each.expires),
    h("div.actions", [
      each.state !== "TRUSTED" && decide(each, "accept", "Anyone can claim a name. Compare the thumbprint with the one that the client shows."),
      each.state !== "REJECTED" && decide(each, "reject", "The client's sessions end, and it cannot connect again."),
    ]),
  ]);
  return h("section", [
    h("div.toolbar", h("h2", "Certificates of OPC UA clients"), h("div.actions", h("button", { onclick: done }, "Refresh"))),
    rows.length
      ? table(["Client", "State", "Since", "Expires", ""], rows)
      : h("p.muted", "A client that connects with an unknown certificate is refused, and waits here for your trust."),
  ]);
}
