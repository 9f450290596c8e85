// Changing one value: type it, see old beside new, confirm.

import { post } from "../api.js";
import { Dialog, toast } from "../dialogs.js";
import { h, notice, sentence, tag } from "../dom.js";
import { valueInput, valueText } from "./values.js";

export function edit({ device, route, side, parameter, label, value }) {
  const dialog = new Dialog(label);
  const input = valueInput(parameter, "New value", value?.text);
  const send = (what, text, plans) => post(`${route}/${what}?side=${side}`, { values: { [parameter.name]: text }, plans });

  function type() {
    dialog.step({
      body: [parameter.help && h("p.muted", parameter.help), input.element],
      action: "Review",
      async run() {
        const typed = input.read();
        const [change] = await send("values/preview", typed);
        if (change.after.quality === "Bad") throw new Error(sentence(change.after.detail));
        confirm(change, typed);
      },
    });
  }

  function confirm({ parameter: now, before, after, plan }, typed) {
    const doubt = before.quality !== "Good" && !now.traits.includes("SECRET") && before.detail;
    const rounded = typeof after.value === "number" && typed.trim() !== "" && Math.abs(Number(typed) - after.value) > 0;
    dialog.step({
      body: [
        h("div.change", [
          h("div", h("small", "Old"), h("b.old", valueText(now, before)), doubt && tag("doubt", doubt)),
          h("span", { "aria-hidden": "true" }, "→"),
          h("div", h("small", "New"), h("b.new", valueText(now, after))),
        ]),
        rounded && notice("plain", `${typed} is rounded to the nearest value that the device can hold.`),
        side === "online"
          ? notice("doubt", "This is written to ", h("b", device), " at once.")
          : notice("plain", "This changes only the offline value."),
      ],
      action: side === "online" ? "Write to device" : "Store",
      grave: true,
      back: "Back",
      onBack: type,
      async run() {
        const [outcome] = await send("values", typed, [plan]);
        dialog.close();
        toast(`${label} was ${side === "online" ? "written" : "stored"}. ${sentence(outcome.detail)}`, outcome.detail ? "doubt" : "good");
      },
    });
  }

  type();
}
