// An EDD's method as a dialog, with its messages and questions.

import { follow, get, post, remove } from "../api.js";
import { Dialog } from "../dialogs.js";
import { fill, h, notice, sentence } from "../dom.js";
import { valueInput } from "./values.js";

export function startMethod(device, route, method) {
  const dialog = new Dialog(method.label || method.name);
  const inputs = method.arguments.map((each) => valueInput(each, each.name, null));
  dialog.step({
    body: [
      method.help && h("p", method.help),
      inputs.map((each) => each.element),
      method.writes && notice("doubt", "This method can change ", h("b", device), "."),
    ],
    action: "Start",
    grave: method.writes && inputs.length === 0,
    delayed: method.writes,
    async run() {
      const given = Object.fromEntries(method.arguments.map((each, i) => [each.name, inputs[i].read()]));
      conduct(dialog, route, await post(`${route}/actions`, { method: method.name, arguments: given }));
    },
  });
}

/** A method outlives a reload of the page, and keeps the device until it is answered or aborted. */
export async function resumeMethod(route, signal) {
  const [running] = await get(`${route}/actions`).catch(() => []);
  if (running && !signal.aborted && !document.querySelector("dialog")) conduct(new Dialog(running.label || running.method), route, running);
}

function conduct(dialog, route, first) {
  const action = `${route}/actions/${first.id}`;
  const messages = h("div.messages", { role: "log" });
  const abort = { back: "Abort", wary: true, onBack: () => remove(action) };
  let shown;

  function show(state) {
    if (messages.textContent !== state.messages.join("")) {
      fill(messages, state.messages.map((text) => h("p", text)));
      messages.scrollTop = messages.scrollHeight;
    }
    const ended = state.phase === "COMPLETED" || state.phase === "ABORTED";
    if (shown !== (shown = ended ? "ended" : (state.question?.number ?? "running"))) {
      if (ended) dialog.step({ body: [messages, outcome(state)] });
      else if (state.question) pose(state.question);
      else dialog.step({ body: [messages, h("progress", { "aria-label": "Running" })], ...abort });
    }
    return ended;
  }

  function pose({ number, text, options, input, current }) {
    const radio = (option, i) => h("label.check", h("input", { type: "radio", name: "option", value: i, required: true }), option);
    const typed = input && valueInput(input, text, current);
    dialog.step({
      body: [messages, typed ? typed.element : options.length ? h("fieldset", h("legend", text), options.map(radio)) : h("p.question", text)],
      action: "Continue",
      grave: !input && options.length === 0,
      delayed: true,
      run: ({ option = "" }) => post(`${action}/answer`, { question: number, answer: typed ? typed.read() : option }),
      ...abort,
    });
  }

  // At once, so that Start cannot be pressed again.
  if (!show(first)) dialog.guard(() => follow(action, dialog.signal, show));
}

function outcome({ phase, result, detail }) {
  if (phase === "ABORTED") return notice("bad", `The method was aborted. ${sentence(detail)}`);
  return notice("good", "The method has finished.", result != null && ` Result: ${result}`);
}
