// Finds each arrow a way along the grid: round the boxes, with few bends, and on a line of its own
// unless another arrow has the same target.
import { GRID } from "./measure.js";

const COST = { bend: 4, crossing: 2, overlap: 14, joined: 0.8 };
/** Above 1 the search is quicker, and its ways may be a little longer. */
const HASTE = 1.15;
/** Right, down, left and up. An even one is level. */
const [STEP_X, STEP_Y] = [
  [1, 0, -1, 0],
  [0, 1, 0, -1],
];

/** A binary heap of states, the lowest estimate first. */
class Frontier {
  /** @type {{state: number, estimate: number}[]} */
  #items = [];

  /**
   * @param {number} state
   * @param {number} estimate
   */
  push(state, estimate) {
    let at = this.#items.length;
    for (let above; at > 0 && (above = this.#items[(at - 1) >> 1]); at = (at - 1) >> 1) {
      if (above.estimate <= estimate) break;
      this.#items[at] = above;
    }
    this.#items[at] = { state, estimate };
  }

  pop() {
    const [items, top, last] = [this.#items, this.#items[0], this.#items.pop()];
    if (!last || items.length === 0) return top;
    let at = 0;
    for (;;) {
      const [left, right] = [items[2 * at + 1], items[2 * at + 2]];
      const lower = left && right && right.estimate < left.estimate ? right : left;
      if (!lower || lower.estimate >= last.estimate) break;
      items[at] = lower;
      at = 2 * at + (lower === left ? 1 : 2);
    }
    items[at] = last;
    return top;
  }
}

/** A *node* is a point of the grid, and a *state* is a node with the direction of arrival. */
export class Router {
  #searches = 0;

  /** @param {Rect[]} obstacles */
  constructor(obstacles) {
    const margin = 8;
    this.columns = Math.max(0, ...obstacles.map((it) => it.x + it.width)) / GRID + margin;
    this.rows = Math.max(0, ...obstacles.map((it) => it.y + it.height)) / GRID + margin;
    const nodes = this.columns * this.rows;
    this.blocked = new Uint8Array(nodes);
    /** For each node, the group of the level arrow through it and that of the upright one. */
    this.users = new Int32Array(2 * nodes);
    this.costs = new Float64Array(4 * nodes);
    this.previous = new Int32Array(4 * nodes);
    /** The search that last reached each state. */
    this.reached = new Int32Array(4 * nodes);
    for (const { x, y, width, height } of obstacles) {
      for (let row = y; row <= y + height; row += GRID) {
        this.blocked.fill(1, this.#node({ x, y: row }), this.#node({ x: x + width, y: row }) + 1);
      }
    }
  }

  /** @param {Point} point */
  #node({ x, y }) {
    return Math.round(y / GRID) * this.columns + Math.round(x / GRID);
  }

  /**
   * Keeps other arrows from running along the start of one that is yet to be routed.
   * @param {Point} start
   * @param {number} group
   */
  reserve(start, group) {
    this.users[2 * this.#node(start)] = group;
  }

  /**
   * The cost of arriving at a node in a direction.
   * @param {number} node
   * @param {number} direction
   * @param {number} group
   */
  #toll(node, direction, group) {
    const [along, across] = [
      this.users[2 * node + (direction & 1)],
      this.users[2 * node + (~direction & 1)],
    ];
    if (along === group) return COST.joined;
    return 1 + (along ? COST.overlap : 0) + (across && across !== group ? COST.crossing : 0);
  }

  /**
   * The cheapest way from `origin` through the grid point `start` to one of the ports.
   * @param {Point} origin
   * @param {Point} start
   * @param {Port[]} ports
   * @param {number} group above 0; arrows of one group may share a line
   * @returns {Point[]}
   */
  route(origin, start, ports, group) {
    const { columns, costs, previous, reached } = this;
    const search = ++this.#searches;
    const goals = new Map(ports.map((port) => [this.#node(port.at), port]));
    const frontier = new Frontier();
    /** @type {(state: number, cost: number, from: number) => void} */
    const reach = (state, cost, from) => {
      if (reached[state] === search && (costs[state] ?? 0) <= cost) return;
      reached[state] = search;
      costs[state] = cost;
      previous[state] = from;
      const [x, y] = [(state >> 2) % columns, Math.floor((state >> 2) / columns)];
      let rest = Infinity;
      for (const { at, cost: extra } of ports) {
        rest = Math.min(rest, Math.abs(at.x / GRID - x) + Math.abs(at.y / GRID - y) + extra);
      }
      frontier.push(state, cost + HASTE * rest);
    };
    reach(4 * this.#node(start) + directionOf(origin, start), 0, -1);
    /** @type {{state: number, cost: number, port?: Port}} */
    let best = { state: -1, cost: Infinity, port: ports[0] };
    for (let next; (next = frontier.pop()) && next.estimate < best.cost;) {
      const { state } = next;
      const [node, direction, cost] = [state >> 2, state & 3, costs[state] ?? 0];
      const port = goals.get(node);
      if (port) {
        const onward = directionOf(port.at, port.tip);
        // A bend right before the head leaves it little room.
        const turn = onward === direction ? 0 : 2 * COST.bend + this.#toll(node, onward, group);
        if (cost + port.cost + turn < best.cost)
          best = { state, cost: cost + port.cost + turn, port };
      }
      for (let onward = 0; onward < 4; onward++) {
        const x = (node % columns) + (STEP_X[onward] ?? 0);
        const y = Math.floor(node / columns) + (STEP_Y[onward] ?? 0);
        const to = y * columns + x;
        if (onward === (direction ^ 2) || x < 1 || y < 1 || x >= columns || y >= this.rows)
          continue;
        if (this.blocked[to]) continue;
        const turn = onward === direction ? 0 : COST.bend + this.#toll(node, onward, group) - 1;
        reach(4 * to + onward, cost + turn + this.#toll(to, onward, group), state);
      }
    }
    const way = [origin, ...(best.state < 0 ? [start] : this.#claim(best.state, group))];
    if (!best.port) return way;
    // No other arrow should run over the head.
    const head = 2 * this.#node(best.port.at);
    this.users.fill(group, head, head + 2);
    return levelled(way, best.port.tip);
  }

  /**
   * Marks the way that ends in `last` as used, and returns its points.
   * @param {number} last
   * @param {number} group
   */
  #claim(last, group) {
    const points = [];
    for (let state = last, onward = last & 3; state >= 0; state = this.previous[state] ?? -1) {
      const node = state >> 2;
      this.users[2 * node + (state & 1)] = group;
      this.users[2 * node + (onward & 1)] = group;
      onward = state & 3;
      points.push({ x: (node % this.columns) * GRID, y: Math.floor(node / this.columns) * GRID });
    }
    return points.reverse();
  }
}

/**
 * Ends a way at a tip that may lie between two lines of the grid, with a level head.
 * @param {Point[]} way
 * @param {Point} tip
 */
function levelled(way, tip) {
  const last = way.at(-1);
  if (!last || last.x === tip.x || last.y === tip.y) return [...way, tip];
  const bend = way.findLastIndex((point) => point.y !== last.y);
  const kept = bend < 0 ? way : way.slice(0, bend + 1);
  return [...kept, { x: (kept.at(-1) ?? last).x, y: tip.y }, tip];
}

/**
 * @param {Point} from
 * @param {Point} to
 */
function directionOf(from, to) {
  if (Math.abs(to.x - from.x) >= Math.abs(to.y - from.y)) return to.x > from.x ? 0 : 2;
  return to.y > from.y ? 1 : 3;
}
