// Gives each box one place for its whole life. Boxes that are never drawn together may have the same.
import { GAP, shapeTree } from "./clusters.js";
import { boxOf } from "./history.js";
import { FRAMES_LEFT, GRID, ROW, TOP, measure, onGrid, stackAt } from "./measure.js";
import { findTrees } from "./trees.js";
/** @import { RunHistory } from "./history.js" */
/** @import { Cluster } from "./clusters.js" */

/** A run is laid out at the first of these zooms at which all of it can be seen. */
const ZOOMS = [1.15, 1, 0.85];
/** A run with more boxes gets the last zoom without trying the others. */
const MANY_BOXES = 1000;
/** Failing that it is shrunk to fit, but no further than this. A larger one scrolls. */
const SMALLEST_FIT = 0.75;

/** Room for the arrows between the frames and the boxes. */
const LANES = 6 * GRID;

/**
 * Where a tree's root would best be: level with the variable that points to it, or beside a box
 * that does.
 * @param {RunHistory} history
 * @param {Map<Id, Rect>} places
 * @param {Id} root
 * @param {number[]} steps to try in turn
 * @returns {Point | undefined}
 */
function anchorOf(history, places, root, steps) {
  for (const step of steps) {
    const leadsThere = (/** @type {Id} */ id) => {
      const slot = history.slotAt(id, step);
      return boxOf(slot?.to ?? slot?.shares ?? "") === root;
    };
    for (const { slots, firstRow } of stackAt(history, step).flatMap((frame) => frame.scopes)) {
      const index = slots.findIndex(leadsThere);
      if (index >= 0) return { x: 0, y: firstRow + ROW * index };
    }
    for (const id of history.boxesAt(step)) {
      const place = places.get(id);
      if (place && history.boxAt(id, step)?.slots.some(leadsThere)) {
        return { x: place.x + place.width + GAP.x, y: place.y };
      }
    }
  }
  return undefined;
}

/**
 * The free place for `size` that is nearest to `wish`, and within `room` if it can be.
 * @param {Size} size
 * @param {Rect[]} taken
 * @param {Point} wish
 * @param {Rect} room
 */
function freePlace({ width, height }, taken, wish, room) {
  const lefts = new Set([room.x, wish.x, ...taken.map((rect) => rect.x + rect.width + GAP.x)]);
  const wanted = Math.max(room.y, Math.min(wish.y, room.y + room.height - height));
  let best = { x: room.x, y: room.y, cost: Infinity };
  taken.sort((a, b) => a.y - b.y);
  for (const x of lefts) {
    const beyond = x === room.x ? 0 : Math.max(0, x + width - room.x - room.width);
    /** @type {(from: number, to: number) => void} */
    const offer = (from, to) => {
      const y = Math.max(from, Math.min(wanted, to - height));
      const below = Math.max(0, y + height - room.y - room.height);
      const cost = Math.abs(y - wanted) + Math.abs(x - wish.x) + 8 * beyond + 2 * below;
      if (y + height <= to && cost < best.cost) best = { x, y, cost };
    };
    let from = room.y;
    for (const rect of taken) {
      if (rect.x >= x + width + GAP.x || x >= rect.x + rect.width + GAP.x) continue;
      offer(from, rect.y - GAP.y);
      from = Math.max(from, rect.y + rect.height + GAP.y);
    }
    offer(from, Infinity);
  }
  return best;
}

/**
 * The stretches in which any box of the cluster is drawn, in order.
 * @param {RunHistory} history
 * @param {Cluster} cluster
 */
function spellsOf(history, cluster) {
  const all = [...cluster.rects.keys()].flatMap((id) => history.spells.get(id) ?? []);
  /** @type {Life[]} */
  const joined = [];
  for (const { first, last } of all.sort((a, b) => a.first - b.first)) {
    const latest = joined.at(-1);
    if (latest && first <= latest.last + 1) latest.last = Math.max(latest.last, last);
    else joined.push({ first, last });
  }
  return joined;
}

/**
 * @param {Life[]} ones
 * @param {Life[]} others
 */
function meet(ones, others) {
  return ones.some((one) => others.some((it) => it.first <= one.last && one.first <= it.last));
}

/**
 * @param {RunHistory} history
 * @param {ReturnType<typeof measure>} sizes
 * @param {ReturnType<typeof findTrees>} trees
 * @param {Size} view what can be seen at once
 * @returns {Layout}
 */
function layOut(history, { frames, builds }, trees, view) {
  const left = FRAMES_LEFT + frames.width + LANES;
  const width = Math.max(view.width - left - 3 * GRID, 26 * GRID);
  const room = { x: left, y: TOP, width, height: onGrid(view.height - 3 * TOP) };
  const structures = trees.map(({ tree, step }) => {
    const airy = shapeTree(tree, width, GAP.y);
    const cluster = airy.height > room.height ? shapeTree(tree, width, GRID) : airy;
    const spells = spellsOf(history, cluster);
    const span = (spells.at(-1)?.last ?? 0) - (spells[0]?.first ?? 0) + 1;
    return { root: tree.id, step, cluster, spells, weight: Math.sqrt(cluster.rects.size) * span };
  });

  /** @type {Layout["boxes"]} */
  const boxes = new Map();
  /** @type {(Rect & {spells: Life[]})[]} */
  const settled = [];
  for (const { root, step, cluster, spells } of structures.sort((a, b) => b.weight - a.weight)) {
    const anchor = anchorOf(history, boxes, root, [step, history.lives.get(root)?.first ?? 0]);
    const rootY = cluster.rects.get(root)?.y ?? 0;
    const wish = { x: Math.max(left, anchor?.x ?? 0), y: (anchor?.y ?? TOP) - rootY };
    const taken = settled.filter((other) => meet(spells, other.spells));
    const corner = freePlace(cluster, taken, wish, room);
    for (const [id, rect] of cluster.rects) {
      const place = { ...rect, x: corner.x + rect.x, y: corner.y + rect.y };
      boxes.set(id, { nameWidth: 0, ...builds.get(id), ...place });
      settled.push({ ...place, spells: history.spells.get(id) ?? spells });
    }
  }

  const extent = { width: left, height: 0 };
  for (const rect of settled) {
    extent.width = Math.max(extent.width, rect.x + rect.width + 3 * GRID);
    extent.height = Math.max(extent.height, rect.y + rect.height + TOP);
  }
  for (let step = 0; step < history.length; step++) {
    extent.height = Math.max(extent.height, (stackAt(history, step).at(-1)?.bottom ?? 0) + TOP);
  }
  return { frames, boxes, extent };
}

/**
 * The layout and the zoom for a pane of this size.
 * @param {RunHistory} history
 * @param {Size} pane
 */
export function arrange(history, { width, height }) {
  const sizes = measure(history);
  const trees = findTrees(history, sizes.builds);
  for (let choice = sizes.builds.size > MANY_BOXES ? ZOOMS.length - 1 : 0; ; choice++) {
    const zoom = ZOOMS[choice] ?? 1;
    const layout = layOut(history, sizes, trees, { width: width / zoom, height: height / zoom });
    const fit = Math.min(width / layout.extent.width, height / layout.extent.height);
    if (fit >= zoom) return { layout, zoom };
    if (choice === ZOOMS.length - 1) return { layout, zoom: fit >= SMALLEST_FIT ? fit : zoom };
  }
}
