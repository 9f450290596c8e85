// @ts-check
// One group of the network as a drawing. Each trouble has its own shape and words, so none depends on colour.

import { path } from "../api.js";
import { h, svg } from "../dom.js";
import { placesOf } from "./groups.js";

/** @typedef {import("./groups.js").Node} Node */
/** @typedef {import("./groups.js").Network} Network */
/** @typedef {{x: number, y: number}} Point */

const [WIDTH, HEIGHT, MARGIN] = [200, 44, 12];

/** @type {Record<string, {words: string, shape: string}>} */
export const troubles = {
  RING: { words: "Ring fault", shape: "M-5-5L5 5M5-5L-5 5" },
  SILENT: { words: "No answer", shape: "M0-5a5 5 0 1 0 .01 0M-3.5 3.5L3.5-3.5" },
  PORT_ERRORS: { words: "Port errors", shape: "M0-5L5.5 5H-5.5z" },
};

/** Names tend to differ at both ends. @type {(text: string, most: number) => string} */
const short = (text, most) => (text.length <= most ? text : `${text.slice(0, Math.floor(most / 2))}…${text.slice(1 - Math.ceil(most / 2))}`);

/** @type {(trouble: string, at: Point) => SVGElement} */
const mark = (trouble, { x, y }) => svg("path", { class: `mark ${trouble}`, d: troubles[trouble].shape, transform: `translate(${x} ${y})` });

/** @type {(network: Network, node: Node) => string[]} */
export const neighboursOf = ({ nodes, leads }, node) =>
  leads[node.id].map(({ here, there, cable }) =>
    cable.broken ? `Break towards ${nodes[there.node].name}` : `${here.port ? `Port ${here.port.replace(/^port /i, "")} to` : "To"} ${nodes[there.node].name}`,
  );

/** @type {(network: Network, node: Node, at: Point, isOwn: boolean) => SVGElement} */
function box(network, node, { x, y }, isOwn) {
  const kinds = [...new Set(node.flaws.map((flaw) => flaw.trouble))];
  const other = node.kind === "OTHER";
  const plain = isOwn ? (other ? "Switch or other neighbour" : node.area || node.address) : `Goes on in ${node.area || "another part"}`;
  const about = [node.name, node.address, ...node.flaws.map((flaw) => flaw.text), ...neighboursOf(network, node)].filter(Boolean);
  const left = 12 - WIDTH / 2;
  return svg(
    other ? "g" : "a",
    { class: `node ${node.kind} ${kinds.join(" ")}`, transform: `translate(${x} ${y})`, "aria-label": about.join(". "), ...(other ? { tabindex: 0, role: "img" } : { href: path`#/device/${node.name}` }) },
    svg("title", {}, about.join("\n")),
    svg("rect", { x: -WIDTH / 2, y: -HEIGHT / 2, width: WIDTH, height: HEIGHT, rx: other ? HEIGHT / 2 : 5 }),
    svg("text", { class: "name", y: -3 }, short(node.name, 23)),
    kinds.map((trouble, index) => mark(trouble, { x: left + 15 * index, y: 10 })),
    svg("text", { class: "about", y: 14, x: kinds.length > 1 ? 12 : 0 }, kinds.length ? kinds.map((each) => troubles[each].words).join(", ") : short(plain, 28)),
  );
}

/** @type {(cable: import("./groups.js").Cable, from: Point, to: Point, across: boolean, shared: (node: number, side: number) => boolean) => SVGElement} */
function line(cable, from, to, across, shared) {
  // Between levels a cable leaves by the facing sides; within one it bows out behind both nodes.
  const way = Math.sign(across ? to.x - from.x : to.y - from.y);
  /** @type {(at: Point, by: number) => Point} */
  const step = ({ x, y }, by) => (across ? { x: x + by, y } : { x, y: y + by });
  const half = (across ? WIDTH : HEIGHT) / 2;
  const [out, back] = way ? [way, -way] : [1, 1];
  const [a, b] = [step(from, out * half), step(to, back * half)];
  const bow = way ? (across ? 45 : 25) : across ? 75 : 45;
  const [c, d] = [step(a, out * bow), step(b, back * bow)];
  const middle = { x: (a.x + 3 * c.x + 3 * d.x + b.x) / 8, y: (a.y + 3 * c.y + 3 * d.y + b.y) / 8 };
  /** @type {(end: import("./groups.js").End, at: Point, sign: number) => unknown} */
  const port = (end, at, sign) => {
    const { x, y } = step(at, sign * 11);
    const number = end.port.match(/\d{1,3}$/)?.[0];
    return [end.errors && mark("PORT_ERRORS", across ? { x, y: y + 9 } : { x: x - 11, y }), number && !shared(end.node, sign) && svg("text", across ? { x, y: y - 5 } : { x: x + 11, y: y + 4 }, number)];
  };
  return svg(
    "g",
    { class: `cable ${cable.broken ? "broken" : ""}` },
    svg("path", { d: `M${a.x} ${a.y}C${c.x} ${c.y} ${d.x} ${d.y} ${b.x} ${b.y}` }),
    port(cable.from, a, out),
    port(cable.to, b, back),
    cable.broken && [
      svg("circle", { cx: middle.x, cy: middle.y, r: 10 }),
      mark("RING", middle),
      svg("text", across && !way ? { x: middle.x + 56, y: middle.y + 4 } : { x: middle.x, y: middle.y + 26 }, "Ring broken"),
    ],
  );
}

/** @type {(network: Network, group: import("./groups.js").Group, room: number) => HTMLElement} */
export function picture(network, group, room) {
  const places = placesOf(network, group);
  /** @param {number} id */
  const placeOf = (id) => /** @type {{depth: number, lane: number}} */ (places.get(id));
  const depth = Math.max(...[...places.values()].map((each) => each.depth));
  const lanes = Math.max(...[...places.values()].map((each) => each.lane));
  const cables = new Set(group.own.flatMap((node) => network.leads[node.id]).filter(({ there }) => places.has(there.node)).map(({ cable }) => cable));
  const bowed = [...cables].some(({ from, to }) => places.get(from.node)?.depth === places.get(to.node)?.depth);
  const widthAcross = depth * (WIDTH + 70) + WIDTH + (bowed ? 160 : 0);
  const widthDown = lanes * (WIDTH + 30) + WIDTH;
  // A long line runs down the page, and a wide star across it, so that little scrolls sideways.
  const across = widthAcross <= Math.max(room - 2 * MARGIN, widthDown);
  /** @param {number} id */
  const at = (id) => {
    const { depth: level, lane } = placeOf(id);
    return across ? { x: level * (WIDTH + 70), y: lane * (HEIGHT + (lanes > 6 ? 8 : 40)) } : { x: lane * (WIDTH + 30), y: level * (HEIGHT + 46) };
  };
  const width = (across ? widthAcross : widthDown) + 2 * MARGIN;
  const height = Math.max(...[...places.keys()].map((id) => at(id).y)) + HEIGHT + 2 * MARGIN + (bowed && !across ? 60 : 0);
  /** The numbers of several ports on one side would cover each other. @type {(id: number, side: number) => boolean} */
  const shared = (id, side) => network.leads[id].filter(({ there }) => places.has(there.node) && (Math.sign(placeOf(there.node).depth - placeOf(id).depth) || 1) === side).length > 1;
  const drawing = svg(
    "svg",
    { width, height, viewBox: `${-WIDTH / 2 - MARGIN} ${-HEIGHT / 2 - MARGIN} ${width} ${height}`, role: "group", "aria-label": group.title },
    [...cables].map((cable) => line(cable, at(cable.from.node), at(cable.to.node), across, shared)),
    [...places.keys()].sort((a, b) => at(a).y - at(b).y || at(a).x - at(b).x).map((id) => box(network, network.nodes[id], at(id), group.own.includes(network.nodes[id]))),
  );
  return h("div.scroll", drawing);
}
