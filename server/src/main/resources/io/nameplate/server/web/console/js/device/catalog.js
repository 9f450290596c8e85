// Arranges a device's parameters and methods as the entries of a list.

import { matches } from "../dom.js";

/** An entry is {heading}, {method} or {parameter, label}. */
export class Catalog {
  #parameters;
  #members = new Map();
  #methods;
  #first;

  constructor({ parameters, menus, methods }) {
    this.#parameters = new Map(parameters.map((each) => [each.name, each]));
    this.#methods = new Map(methods.map((each) => [each.name, each]));
    for (const { name } of parameters) {
      const parent = name.slice(0, Math.max(0, name.lastIndexOf("/")));
      if (!this.#members.has(parent)) this.#members.set(parent, []);
      if (!this.#parameters.get(parent)?.scaled) this.#members.get(parent).push(name);
    }
    const page = (label, names, own) => ({ name: label, label, parameters: names, methods: own, menus: [] });
    // A package has its EDS's groups after its EDD's menus, often under the same titles.
    const ofEds = (menu) => /^(Group|Assem(Exa)?)\d+$/.test(menu.name);
    const repeats = (menu) => ofEds(menu) && menus.some((each) => each.label === menu.label && !ofEds(each));
    const titled = menus.map((menu) => (repeats(menu) ? { ...menu, label: `${menu.label} (EDS)` } : menu));
    const all = page("All parameters", this.membersOf(""), []);
    this.menus = [all, ...(methods.length ? [page("All methods", [], [...this.#methods.keys()])] : []), ...titled];
    this.#first = titled[0] ?? all;
  }

  /** The menu of this name at any depth, else the description's first. */
  menu(name) {
    const all = (level) => level.flatMap((each) => [each, ...all(each.menus)]);
    return all(this.menus).find((each) => each.name === name) ?? this.#first;
  }

  membersOf(name) {
    return this.#members.get(name) ?? [];
  }

  /** A menu's own entries, and then those of its submenus under their headings. */
  entriesOf(menu, trail = []) {
    const own = [
      ...menu.parameters.flatMap((name) => this.#entries(name, "")),
      ...menu.methods.flatMap((name) => (this.#methods.has(name) ? [{ method: this.#methods.get(name) }] : [])),
    ];
    const heading = trail.length && own.length ? [{ heading: trail.join(" › ") }] : [];
    return [...heading, ...own, ...menu.menus.flatMap((each) => this.entriesOf(each, [...trail, each.label || each.name]))];
  }

  /** An assembly's member is left out where the parameter of that name stands for it. */
  search(text) {
    const top = this.membersOf("");
    const blocks = top.filter((name) => !this.#parameters.get(name).traits.includes("STRUCTURE"));
    const members = blocks.flatMap((name) => this.membersOf(name)).filter((name) => !this.#parameters.has(name.split("/").at(-1)));
    const entries = this.entriesOf({ parameters: [...top, ...members], methods: [...this.#methods.keys()], menus: [] });
    const byLabel = entries.filter(({ method, label = method.label }) => matches(text, label));
    const byAny = entries.filter(({ method, parameter = method, label = method.label }) => matches(text, label, parameter.name, parameter.help));
    return [...new Set([...byLabel, ...byAny])];
  }

  /** A structure gives its members, and a scaled parameter its value in its unit. */
  #entries(name, prefix) {
    const parameter = this.#parameters.get(name);
    if (!parameter) return [];
    const label = prefix + (parameter.label || name.split("/").at(-1));
    if (parameter.traits.includes("STRUCTURE")) return this.membersOf(name).flatMap((member) => this.#entries(member, `${label} › `));
    return [{ parameter: this.#parameters.get(parameter.scaled) ?? parameter, label }];
  }
}
