// Builds elements. Strings always become text nodes, so text from devices and files stays text.

/** h("a.button", {href, onclick}, "text", child, [more]); null and false are left out. */
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  if (content[0]?.constructor === Object) {
    for (const [key, value] of Object.entries(content.shift())) {
      if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
      else if (value != null && value !== false) element.setAttribute(key, value === true ? "" : value);
    }
  }
  return fill(element, content);
}

export function fill(element, ...content) {
  element.replaceChildren(...content.flat(Infinity).filter((each) => each != null && each !== false && each !== ""));
  return element;
}

export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return fill(element, children);
}

/** Rows are arrays of cells, or ready-made tr elements. */
export function table(headings, rows) {
  const body = rows.map((row) => (Array.isArray(row) ? h("tr", row.map((cell) => h("td", cell))) : row));
  const head = h("tr", headings.map((heading) => h("th", { scope: "col" }, heading)));
  return h("div.scroll", h("table", h("thead", head), h("tbody", body)));
}

/** A list of [term, value] pairs, less those with no value. */
export function facts(pairs) {
  const given = pairs.filter(([, value]) => value != null && value !== false && value !== "");
  return h("dl.facts", given.map(([term, value]) => h("div", h("dt", term), h("dd", value))));
}

export function field(label, control, hint) {
  return h("label.field", h("span", label), control, hint && h("small", hint));
}

/** Options are [value, text] pairs. */
export function select(attributes, options, chosen) {
  return h("select", attributes, options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)));
}

export const empty = (title, ...advice) => h("div.empty", h("h2", title), advice);
export const notice = (kind, ...content) => h(`div.notice.${kind}`, { role: kind === "bad" ? "alert" : "status" }, content);
export const tag = (kind, text) => h(`span.tag.${kind}`, text);
export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const words = (constant) => sentence(constant.toLowerCase().replaceAll("_", " "));

/** Local time, in the order that reads the same in every country. */
export function time(instant) {
  return h("time", { datetime: instant, title: instant }, new Date(instant).toLocaleString("sv"));
}

/** Whether the texts hold every word of a search. */
export function matches(search, ...texts) {
  const all = texts.join(" ").toLowerCase();
  return search.toLowerCase().split(/\s+/).every((word) => all.includes(word));
}
