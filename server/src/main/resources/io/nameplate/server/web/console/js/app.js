// Starts the console, and shows the page that the address names after its "#".

import { remove } from "./api.js";
import { attempt, closeDialogs } from "./dialogs.js";
import { empty, fill, h, tag } from "./dom.js";
import { loadSession, may, session } from "./session.js";

const pages = [
  { id: "attention", title: "Attention" },
  { id: "plant", title: "Plant" },
  { id: "network", title: "Network" },
  { id: "jobs", title: "Jobs" },
  { id: "library", title: "Library" },
  { id: "audit", title: "Audit" },
  { id: "admin", title: "Administration", role: "ADMINISTRATOR" },
  { id: "device", title: "Device", under: "plant" },
  { id: "account", title: "Account", under: "account" },
  { id: "login", title: "Log in", under: "login" },
];

const PATIENCE = 1000;
const main = document.querySelector("main");
let leave = new AbortController();

/** A page is the module of its name in pages/, called with {parts, query, signal, restart}. */
async function show() {
  leave.abort();
  const { signal } = (leave = new AbortController());
  closeDialogs();
  const [location, search] = window.location.hash.slice(2).split("?");
  const [id, ...parts] = location.split("/");
  // The page that was left is no longer live, so it must not stay if the next is slow to come.
  const waiting = setTimeout(() => signal.aborted || fill(main, h("p.muted", "Waiting for the server…")), PATIENCE);
  try {
    await loadSession();
    const page = pages.find((each) => each.id === (session.user ? id : "login")) ?? pages[0];
    signal.throwIfAborted();
    showHeader(page);
    const { default: build } = await import(`./pages/${page.id}.js`);
    signal.throwIfAborted();
    const content = await build({ parts: parts.map(decodeURIComponent), query: new URLSearchParams(search), signal, restart: show });
    signal.throwIfAborted();
    fill(main, content);
    (main.querySelector(".login input") ?? main).focus({ preventScroll: true });
  } catch (failure) {
    if (signal.aborted) return;
    fill(main, empty("This page cannot be shown", h("p", failure.message), h("button", { onclick: () => window.location.reload() }, "Try again")));
  } finally {
    clearTimeout(waiting);
  }
}

function showHeader(page) {
  document.title = `${page.title} · Nameplate`;
  const current = (id) => (page.under ?? page.id) === id && "page";
  const offered = pages.filter((each) => !each.under && may(each.role ?? "OBSERVER"));
  fill(
    document.getElementById("pages"),
    offered.map(({ id, title }) => h("a", { href: `#/${id}`, "aria-current": current(id) }, title)),
  );
  const logOut = attempt(() => remove("/session").then(show));
  fill(
    document.getElementById("account"),
    session.readOnly && tag("plain", "Read-only server"),
    session.standby && tag("doubt", "Standby: no writes"),
    session.insecure && tag("doubt", "Insecure mode"),
    session.anonymous && session.hasUsers && h("a", { href: "#/login" }, "Log in"),
    session.user && !session.anonymous && [
      h("a", { href: "#/account" }, `${session.user} (${session.role.toLowerCase()})`),
      h("button.quiet", { onclick: logOut }, "Log out"),
    ],
  );
}

addEventListener("hashchange", show);
addEventListener("loggedout", () => session.user && show());
show();
