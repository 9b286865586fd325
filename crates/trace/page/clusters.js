// Gives a tree of boxes a tidy shape.
import { GRID, onGrid } from "./measure.js";

export const GAP = { x: 4 * GRID, y: 2 * GRID };

/** The root of a tree that is taller than a window stays within sight of its top. */
const LOWEST_ROOT = 36 * GRID;
const TALL = 10 * GRID;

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
  // A list that would wrap beside its holder has more room below it.
  const [only, ...others] = tree.children;
  const chain = only && others.length === 0 ? chainFrom(only) : [];
  if (chain.length > 1) {
    const below = Cluster.of(tree).add(
      shapeChain(chain, room, gap),
      0,
      tree.size.height + 2 * GAP.y,
    );
    if (below.height <= children.height) return below;
  }
  const middle = ((tops[0] ?? 0) + (tops.at(-1) ?? 0)) / 2;
  const lowest = Math.min(Math.max(0, children.height - tree.size.height), LOWEST_ROOT);
  // The arrows of a box with many rows leave from all along it.
  const y = Math.max(0, middle - Math.max(0, tree.size.height - TALL) / 2);
  return Cluster.of(tree, Math.min(onGrid(y), lowest)).add(children, left, 0);
}
