// Server-sent events, with a watchdog: silence counts as a lost connection.

import { get, url } from "./api.js";
import { session } from "./session.js";

const SILENCE = 4000;
const RETRY = 2000;

/**
 * Calls the handler of each event's name until `signal` is aborted. `lost` is called whenever what
 * was shown can no longer be trusted, and `open` before the server starts again with its whole state.
 */
export function listen(route, query, handlers, signal) {
  let source, timer;

  function stop() {
    source?.close();
    clearTimeout(timer);
  }

  function start() {
    stop();
    source = new EventSource(url(route, query));
    source.onopen = () => handlers.open?.();
    source.onerror = retry;
    const events = Object.keys(handlers).filter((name) => name !== "open" && name !== "lost");
    for (const name of new Set(["tick", ...events])) {
      source.addEventListener(name, (event) => {
        expect();
        if (name === "tick") warn(false);
        handlers[name]?.(JSON.parse(event.data));
      });
    }
    expect(3 * SILENCE);
  }

  function expect(within = SILENCE) {
    clearTimeout(timer);
    timer = setTimeout(retry, within);
  }

  function retry() {
    stop();
    warn(true);
    handlers.lost();
    timer = setTimeout(start, RETRY);
    // An EventSource does not tell why it failed.
    get("/session").then((now) => now.user === session.user || dispatchEvent(new Event("loggedout")), () => {});
  }

  // A hidden page neither loads the devices nor holds one of the browser's six connections.
  function followVisibility() {
    if (!document.hidden) return start();
    stop();
    handlers.lost();
  }

  if (signal.aborted) return;
  document.addEventListener("visibilitychange", followVisibility, { signal });
  signal.addEventListener("abort", () => {
    stop();
    warn(false);
  });
  followVisibility();
}

function warn(lost) {
  document.getElementById("lost").hidden = !lost;
}
