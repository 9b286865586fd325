// Finds the structures among a run's boxes, and gives each a tidy shape.
import { boxOf } from "./history.js";
import { GRID, onGrid } from "./measure.js";
/** @import { RunHistory } from "./history.js" */

export const GAP = { x: 4 * GRID, y: 2 * GRID };

/** How many steps of a box's life are tried, to find its structure at its fullest. */
const SAMPLES = 16;

/**
 * The boxes that a box points to, with its prototype last.
 * @param {RunHistory} history
 * @param {Id} id
 * @param {number} step
 */
function targetsOf(history, id, step) {
  const slots = (history.boxAt(id, step)?.slots ?? []).map((slot) => history.slotAt(slot, step));
  slots.sort((a, b) => Number(a?.role === "parent") - Number(b?.role === "parent"));
  return slots.flatMap((slot) => boxOf(slot?.to ?? slot?.shares ?? "") ?? []);
}

/**
 * The boxes among `free` that are connected with `seed` at a step.
 * @param {RunHistory} history
 * @param {Set<Id>} free
 * @param {Id} seed
 * @param {number} step
 */
function componentAt(history, free, seed, step) {
  /** @type {Map<Id, Id[]>} */
  const neighbours = new Map();
  for (const id of history.boxesAt(step)) if (free.has(id)) neighbours.set(id, []);
  for (const [id, own] of neighbours) {
    for (const target of targetsOf(history, id, step).filter((it) => neighbours.has(it))) {
      own.push(target);
      neighbours.get(target)?.push(id);
    }
  }
  const found = new Set(neighbours.has(seed) ? [seed] : []);
  for (const id of found) neighbours.get(id)?.forEach((next) => found.add(next));
  return [...found];
}

/**
 * Puts every box into one tree. Each tree is as it was at `step`, when it was at its fullest.
 * @param {RunHistory} history
 * @param {Map<Id, Build>} builds
 */
export function findTrees(history, builds) {
  const free = new Set(builds.keys());
  /** @type {{tree: Tree, step: number}[]} */
  const trees = [];
  /** @type {(id: Id, step: number) => Tree} */
  const grow = (id, step) => {
    free.delete(id);
    const box = history.boxAt(id, step);
    const names = box?.form === "object" ? box.slots.map((slot) => slot.slice(id.length)) : [];
    const signature = [box?.form, box?.title, ...names.sort()].join();
    const children = targetsOf(history, id, step).flatMap((it) =>
      free.has(it) ? grow(it, step) : [],
    );
    return { id, size: builds.get(id) ?? { width: 0, height: 0 }, signature, children };
  };
  const seeds = [...history.lives].sort(([, a], [, b]) => b.last - b.first - (a.last - a.first));
  for (const [seed, { first, last }] of seeds) {
    if (!free.has(seed)) continue;
    // A box counts for as long as it lives beside the seed, so passing copies count for little.
    const weightOf = (/** @type {Id} */ id) => {
      const life = history.lives.get(id) ?? { first, last };
      return Math.min(last, life.last) - Math.max(first, life.first) + 1;
    };
    let [members, step, best] = [[seed], last, 0];
    for (let at = last; at >= first; at -= Math.ceil((last - first + 1) / SAMPLES)) {
      const component = componentAt(history, free, seed, at);
      const weight = component.reduce((sum, id) => sum + weightOf(id), 0);
      if (weight > best) [members, step, best] = [component, at, weight];
    }
    const pointedAt = new Set(members.flatMap((id) => targetsOf(history, id, step)));
    members.sort(
      (a, b) => Number(pointedAt.has(a)) - Number(pointedAt.has(b)) || weightOf(b) - weightOf(a),
    );
    for (const root of members) if (free.has(root)) trees.push({ tree: grow(root, step), step });
  }
  return trees;
}

/** Boxes with their places, counted from its top left corner. */
export class Cluster {
  /** @type {Map<Id, Rect>} */
  rects = new Map();
  width = 0;
  height = 0;

  /**
   * @param {Tree} tree only its root is added
   * @param {number} y
   */
  static of({ id, size }, y = 0) {
    const cluster = new Cluster();
    cluster.rects.set(id, { x: 0, y, width: size.width, height: size.height });
    [cluster.width, cluster.height] = [size.width, y + size.height];
    return cluster;
  }

  /**
   * @param {Cluster} other
   * @param {number} x
   * @param {number} y
   */
  add(other, x, y) {
    for (const [id, rect] of other.rects)
      this.rects.set(id, { ...rect, x: x + rect.x, y: y + rect.y });
    this.width = Math.max(this.width, x + other.width);
    this.height = Math.max(this.height, y + other.height);
    return this;
  }
}

/** @param {Tree} tree */
function kinOf(tree) {
  return tree.children.filter((child) => child.signature === tree.signature);
}

/**
 * The boxes of the chain that starts at `tree`, or none if it ever branches.
 * @param {Tree} tree
 */
function chainFrom(tree) {
  const links = [tree];
  for (let kin = kinOf(tree); kin[0]; kin = kinOf(kin[0])) {
    if (kin.length > 1) return [];
    links.push(kin[0]);
  }
  return links;
}

/**
 * A chain runs like lines of text. What else a link points to hangs below it.
 * @param {Tree[]} links
 * @param {number} room
 * @param {number} gap
 */
function shapeChain(links, room, gap) {
  const whole = new Cluster();
  let [x, y] = [0, 0];
  links.forEach((link, index) => {
    const own = Cluster.of(link);
    for (const child of link.children.filter((it) => it !== links[index + 1])) {
      own.add(shapeTree(child, room, gap), 0, own.height + GAP.y + GRID);
    }
    if (x > 0 && x + own.width > room) [x, y] = [0, whole.height + 2 * GAP.y + GRID];
    whole.add(own, x, y);
    x += own.width + GAP.x;
  });
  return whole;
}

/**
 * A tree grows to the right, each box level with the middle of its children.
 * @param {Tree} tree
 * @param {number} room the width that a chain may take
 * @param {number} gap between two siblings
 * @param {boolean} isBranch its parent is of its kind, so it is no chain of its own
 * @returns {Cluster}
 */
export function shapeTree(tree, room, gap, isBranch = false) {
  const links = chainFrom(tree);
  if (links.length > (isBranch ? 4 : 1)) return shapeChain(links, room, gap);
  // Each further arrow needs a lane.
  const left = tree.size.width + GAP.x + GRID * Math.min(Math.max(tree.children.length - 2, 0), 3);
  const children = new Cluster();
  const tops = tree.children.map((child) => {
    const shaped = shapeTree(child, room - left, gap, child.signature === tree.signature);
    const y = children.height ? children.height + gap : 0;
    children.add(shaped, 0, y);
    return y + (shaped.rects.get(child.id)?.y ?? 0);
  });
  if (tops.length === 0) return Cluster.of(tree);
  const middle = ((tops[0] ?? 0) + (tops.at(-1) ?? 0)) / 2;
  const lowest = Math.max(0, children.height - tree.size.height);
  return Cluster.of(tree, Math.min(onGrid(middle), lowest)).add(children, left, 0);
}
