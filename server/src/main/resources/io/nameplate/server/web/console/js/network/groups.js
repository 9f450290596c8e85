// @ts-check
// Divides the network into groups that are small enough to be read, and places each group's nodes.

/** @typedef {{trouble: string, text: string}} Flaw */
/** @typedef {{id: number, kind: string, name: string, area: string, address: string, flaws: Flaw[]}} Node */
/** @typedef {{node: number, port: string, errors: boolean}} End */
/** @typedef {{from: End, to: End, broken: boolean}} Cable */
/** @typedef {{here: End, there: End, cable: Cable}} Lead a cable, as one of its nodes sees it */
/** @typedef {{nodes: Node[], leads: Lead[][]}} Network both by the nodes' ids */
/** @typedef {{title: string, own: Node[], nodes: Node[]}} Group `nodes` adds the neighbours that lead on to other groups */

const MOST = 40;

/** @type {(nodes: Node[], cables: Cable[]) => Network} */
export function networkOf(nodes, cables) {
  /** @type {Lead[][]} */
  const leads = nodes.map(() => []);
  for (const cable of cables) {
    leads[cable.from.node].push({ here: cable.from, there: cable.to, cable });
    leads[cable.to.node].push({ here: cable.to, there: cable.from, cable });
  }
  return { nodes, leads };
}

/** Depth first, so that neighbours stay together when a group is cut. @type {(network: Network, first: Node, seen: Set<number>) => Node[]} */
function reach({ nodes, leads }, first, seen) {
  const found = [];
  const waiting = [first.id];
  for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
    if (seen.has(id)) continue;
    seen.add(id);
    found.push(nodes[id]);
    waiting.push(...leads[id].map(({ there }) => there.node).reverse());
  }
  return found;
}

/** The areas that its devices share, or else the first few. @param {Node[]} nodes */
function titleOf(nodes) {
  const areas = [...new Set(nodes.map((node) => node.area).filter(Boolean))].sort();
  if (!areas.length) return `Around ${nodes[0].name}`;
  const names = areas.length > 1 ? [...new Set(areas.map((area) => area.split("/")[0]))] : areas;
  return names.slice(0, 3).join(", ") + (names.length > 3 ? " and more" : "");
}

/** A large group goes by area, and a large area in parts. @type {(network: Network, all: Node[]) => Group[]} */
function divide({ nodes, leads }, all) {
  if (all.length <= MOST) return [{ title: titleOf(all), own: all, nodes: all }];
  /** @type {Map<string, Node[]>} */
  const areas = new Map();
  for (const node of all) {
    const around = new Set(leads[node.id].map(({ there }) => nodes[there.node]).filter((each) => each.kind !== "OTHER").map((each) => each.area));
    const area = node.kind === "OTHER" && around.size === 1 ? [...around][0] : node.area;
    areas.set(area, [...(areas.get(area) ?? []), node]);
  }
  return [...areas].flatMap(([area, members]) => {
    const parts = Math.ceil(members.length / MOST);
    const size = Math.ceil(members.length / parts);
    return Array.from({ length: parts }, (_, part) => {
      const own = members.slice(part * size, (part + 1) * size);
      // A switch's further devices are in the next part, and would fill this one again.
      const beyond = own.flatMap((node) => leads[node.id].filter(({ there }) => leads[node.id].length <= 4 || nodes[there.node].kind === "OTHER").map(({ there }) => nodes[there.node]));
      return { title: `${area || "No area"}${parts > 1 ? `, part ${part + 1} of ${parts}` : ""}`, own, nodes: [...new Set([...own, ...beyond])] };
    });
  });
}

/** Those with something wrong come first. @type {(network: Network) => Group[]} */
export function groupsOf(network) {
  const seen = new Set();
  const groups = network.nodes.flatMap((node) => (seen.has(node.id) || !network.leads[node.id].length ? [] : divide(network, reach(network, node, seen))));
  /** @param {Group} group */
  const sound = (group) => Number(!group.own.some((node) => node.flaws.length));
  return groups.sort((a, b) => sound(a) - sound(b) || a.title.localeCompare(b.title, "en", { numeric: true }));
}

/**
 * A tree of the whole cables, from a switch or else the node with the most. `depth` counts the steps from there, and
 * `lane` runs across.
 * @type {(network: Network, group: Group) => Map<number, {depth: number, lane: number}>}
 */
export function placesOf({ leads }, group) {
  const left = new Set(group.nodes.map((node) => node.id));
  const places = new Map();
  /** @type {Map<number, number[]>} */
  const below = new Map();
  let lanes = 0;

  /** @type {(id: number, depth: number) => number} */
  function place(id, depth) {
    const under = (below.get(id) ?? []).map((each) => place(each, depth + 1));
    const lane = under.length ? (under[0] + under[under.length - 1]) / 2 : lanes++;
    places.set(id, { depth, lane });
    return lane;
  }

  /** @param {Node} node */
  const weight = (node) => leads[node.id].filter(({ there }) => left.has(there.node)).length + (node.kind === "OTHER" ? 2 : 0);
  for (const { id: root } of group.nodes.toSorted((a, b) => weight(b) - weight(a))) {
    if (!left.delete(root)) continue;
    const waiting = [root];
    for (const id of waiting) {
      const next = leads[id].filter(({ there, cable }) => !cable.broken && left.delete(there.node)).map(({ there }) => there.node);
      below.set(id, next);
      waiting.push(...next);
    }
    place(root, 0);
  }
  return places;
}
