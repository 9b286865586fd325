// Finds the structures among a run's boxes: lists, trees, and whatever hangs from one box.
import { boxOf } from "./history.js";
/** @import { RunHistory } from "./history.js" */

/** How many steps of a box's life are tried, to find its structure at its best. */
const SAMPLES = 12;

/** @typedef {Map<Id, Id[]>} Graph */

/**
 * The boxes that a way from `start` leads to, itself included.
 * @param {Graph} graph
 * @param {Id} start
 */
function reachable(graph, start) {
  const found = new Set([start]);
  for (const id of found) graph.get(id)?.forEach((next) => found.add(next));
  return found;
}

/** @param {Graph} graph */
function reversed(graph) {
  /** @type {Graph} */
  const sources = new Map([...graph.keys()].map((id) => [id, []]));
  for (const [id, targets] of graph) targets.forEach((target) => sources.get(target)?.push(id));
  return sources;
}

/**
 * The classes and prototypes that several boxes inherit from. They belong to none of those.
 * @param {RunHistory} history
 */
function commonParents(history) {
  /** @type {Map<Id, Id>} */
  const firstHeirs = new Map();
  /** @type {Set<Id>} */
  const common = new Set();
  for (const [id, part] of history.parts()) {
    if (part.kind !== "slot" || part.role !== "parent" || !part.to) continue;
    if ((firstHeirs.get(part.to) ?? id) !== id) common.add(part.to);
    firstHeirs.set(part.to, id);
  }
  return common;
}

class Forest {
  /**
   * @param {RunHistory} history
   * @param {Map<Id, Build>} builds
   */
  constructor(history, builds) {
    this.history = history;
    this.builds = builds;
    /** The boxes that are in no tree yet. */
    this.free = new Set(builds.keys());
    this.common = commonParents(history);
  }

  /**
   * Where each free box points at a step, with its prototype last.
   * @param {number} step
   * @returns {Graph}
   */
  #graphAt(step) {
    const { history, free, common } = this;
    const targetsOf = (/** @type {Id} */ id) =>
      (history.boxAt(id, step)?.slots ?? [])
        .flatMap((slot) => history.slotAt(slot, step) ?? [])
        .filter((slot) => slot.role !== "parent" || !common.has(slot.to ?? ""))
        .sort((a, b) => Number(a.role === "parent") - Number(b.role === "parent"))
        .flatMap((slot) => boxOf(slot.to ?? slot.shares ?? "") ?? [])
        .filter((target) => free.has(target));
    const own = history.boxesAt(step).filter((id) => free.has(id));
    return new Map(own.map((id) => [id, targetsOf(id)]));
  }

  /**
   * For how many steps two boxes exist together.
   * @param {Id} one
   * @param {Id} other
   */
  #together(one, other) {
    const [a, b] = [this.history.lives.get(one), this.history.lives.get(other)];
    return a && b ? Math.min(a.last, b.last) - Math.max(a.first, b.first) + 1 : 0;
  }

  /**
   * The structures that hold `seed` at a step. One weighs more the longer it is seen.
   * @param {Id} seed
   * @param {number} step
   */
  #candidates(seed, step) {
    const graph = this.#graphAt(step);
    if (!graph.has(seed)) return [];
    const sources = reversed(graph);
    const tops = [...reachable(sources, seed)].filter((id) => !sources.get(id)?.length);
    return (tops.length > 0 ? tops : [seed]).map((root) => {
      const members = reachable(graph, root);
      const weight = [...members].reduce((sum, id) => sum + this.#together(root, id), 0);
      return { root, step, graph, members, weight };
    });
  }

  /**
   * Takes the structure of `seed` that is seen most, at the step when it has grown largest.
   * @param {Id} seed
   * @param {{first: number, last: number}} life
   */
  take(seed, { first, last }) {
    const all = [];
    for (let step = last; step >= first; step -= Math.ceil((last - first + 1) / SAMPLES)) {
      all.push(...this.#candidates(seed, step));
    }
    const core = all.reduce((best, it) => (it.weight > best.weight ? it : best));
    const grown = all.filter((it) => [...core.members].every((id) => it.members.has(id)));
    const { root, graph, step } = grown.reduce(
      (best, it) => (it.members.size > best.members.size ? it : best),
      core,
    );
    return { tree: this.#grow(root, graph, step), step };
  }

  /**
   * @param {Id} id
   * @param {Graph} graph
   * @param {number} step
   * @returns {Tree}
   */
  #grow(id, graph, step) {
    this.free.delete(id);
    const box = this.history.boxAt(id, step);
    const names = box?.form === "object" ? box.slots.map((slot) => slot.slice(id.length)) : [];
    const signature = [box?.form, box?.title, ...names.sort()].join();
    const children = (graph.get(id) ?? []).flatMap((it) =>
      this.free.has(it) ? this.#grow(it, graph, step) : [],
    );
    return { id, size: this.builds.get(id) ?? { width: 0, height: 0 }, signature, children };
  }
}

/**
 * Puts every box into one tree, which is as it was at `step`. The longest lived go first.
 * @param {RunHistory} history
 * @param {Map<Id, Build>} builds
 */
export function findTrees(history, builds) {
  const forest = new Forest(history, builds);
  const seeds = [...history.lives].sort(([, a], [, b]) => b.last - b.first - (a.last - a.first));
  return seeds.flatMap(([seed, life]) => (forest.free.has(seed) ? forest.take(seed, life) : []));
}
