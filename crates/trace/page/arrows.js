// Draws the arrows of one step.
import { shape } from "./dom.js";
import { FRAMES_LEFT, GRID, ROW } from "./measure.js";
import { Router } from "./routes.js";

const CORNER = 7;
/** The arrows to a class or a prototype with more heirs would bury the others, and are faint. */
const MOST_HEIRS = 3;

/**
 * Where an arrow may end at a box: best at the left of its head.
 * @param {Rect} rect
 * @returns {Port[]}
 */
function portsOfBox({ x, y, width, height }) {
  const [head, right, bottom] = [y + GRID, x + width, y + height];
  const ports = [
    { at: { x: x - GRID, y: head }, tip: { x: x - 1, y: head }, cost: 0 },
    { at: { x: right + GRID, y: head }, tip: { x: right + 1, y: head }, cost: 3 },
  ];
  for (const along of [x + 2 * GRID, right - 2 * GRID]) {
    ports.push({ at: { x: along, y: y - GRID }, tip: { x: along, y: y - 1 }, cost: 4 });
    ports.push({ at: { x: along, y: bottom + GRID }, tip: { x: along, y: bottom + 1 }, cost: 12 });
  }
  return ports;
}

/**
 * Where an arrow may end at a slot. It keeps clear of the slot's own arrow.
 * @param {Rect} rect
 * @param {boolean} hasArrow
 * @param {boolean} isInFrame
 * @returns {Port[]}
 */
function portsOfSlot({ x, y, width }, hasArrow, isInFrame) {
  const [middle, right] = [y + GRID, x + width];
  const fromRight = hasArrow
    ? { at: { x: right + 2 * GRID, y }, tip: { x: right - 2, y: y + 5 }, cost: 2 }
    : { at: { x: right + GRID, y: middle }, tip: { x: right - 2, y: middle }, cost: 2 };
  const fromLeft = { at: { x: x - GRID, y: middle }, tip: { x: x + 1, y: middle }, cost: 0 };
  return isInFrame ? [fromRight] : [fromLeft, fromRight];
}

/**
 * Where an arrow leaves a row, and the first grid point on its way. It goes to the right, unless
 * all of its target is to the left.
 * @param {Rect} row
 * @param {Rect | undefined} target
 * @param {boolean} isShare it starts at the edge of the cell, and a pointer within it
 */
function exitOf({ x, y: top, width }, target, isShare) {
  const [y, right] = [top + ROW / 2, x + width];
  if (target && target.x + target.width < x) return { origin: { x, y }, start: { x: x - GRID, y } };
  return { origin: { x: right - (isShare ? 3 : 10), y }, start: { x: right + GRID, y } };
}

/**
 * The point at `length` from `from` on the way to `to`.
 * @param {Point} from
 * @param {Point} to
 * @param {number} length
 */
function towards(from, to, length) {
  const share = length / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** @param {Point[]} points */
function cornersOf(points) {
  return points.filter((at, index) => {
    const [from, to] = [points[index - 1], points[index + 1]];
    return !from || !to || (at.x - from.x) * (to.y - at.y) !== (at.y - from.y) * (to.x - at.x);
  });
}

/**
 * An arrow through the points, with rounded corners.
 * @param {Point[]} points
 * @param {string} kind
 */
export function arrow(points, kind) {
  const corners = cornersOf(points);
  const [before, tip] = corners.slice(-2);
  const group = shape("g", { class: `arrow ${kind}` });
  if (!before || !tip) return group;
  const [length, breadth] = kind === "inherit" ? [8, 5.5] : [6, 3.2];
  const base = towards(tip, before, length);
  corners.splice(-1, 1, base);
  const pieces = corners.map((at, index) => {
    const [from, to] = [corners[index - 1], corners[index + 1]];
    if (!from || !to) return `${from ? "L" : "M"}${at.x} ${at.y}`;
    const sides = [from, to].map((end) => Math.hypot(end.x - at.x, end.y - at.y) / 2);
    const radius = Math.min(CORNER, ...sides);
    const [start, end] = [towards(at, from, radius), towards(at, to, radius)];
    return `L${start.x} ${start.y}Q${at.x} ${at.y} ${end.x} ${end.y}`;
  });
  const [x, y] = [((base.y - tip.y) / length) * breadth, ((tip.x - base.x) / length) * breadth];
  const head = `M${tip.x} ${tip.y}L${base.x + x} ${base.y + y}L${base.x - x} ${base.y - y}Z`;
  group.append(shape("path", { class: "shaft", d: pieces.join("") }));
  group.append(shape("path", { class: "end tip", d: head }));
  const [first] = corners;
  if (first && kind !== "share") {
    group.append(shape("circle", { class: "end", cx: first.x, cy: first.y, r: 2.5 }));
  }
  return group;
}

/**
 * An arrow from each slot that points to a box or is another name for a cell.
 * @param {Scene} scene
 */
export function pointerArrows({ blocks, rows, frames }) {
  const router = new Router([...blocks.values()]);
  /** @type {Map<string, number>} */
  const groups = new Map();
  /** @type {Map<Id | undefined, number>} */
  const heirs = new Map();
  for (const { slot } of rows.values()) {
    if (slot.role === "parent") heirs.set(slot.to, (heirs.get(slot.to) ?? 0) + 1);
  }
  const wanted = [...rows].flatMap(([id, { rect, slot, owner }]) => {
    const target = slot.shares ?? slot.to ?? "";
    const [box, row] = [blocks.get(target), rows.get(target)];
    const hasArrow = Boolean(row?.slot.to);
    const ports = box
      ? portsOfBox(box)
      : row && portsOfSlot(row.rect, hasArrow, frames.includes(row.owner));
    if (!ports?.[0]) return [];
    const kind = slot.shares ? "share" : slot.role === "parent" ? "inherit" : "pointer";
    const group = groups.get(kind + target) ?? groups.size + 1;
    groups.set(kind + target, group);
    const { origin, start } = exitOf(rect, box ?? row?.rect, kind === "share");
    router.reserve(start, group);
    // The boxes' arrows change least, so they choose first and keep their ways.
    const distance = Math.abs(ports[0].at.x - start.x) + Math.abs(ports[0].at.y - start.y);
    const isFaint = kind === "inherit" && (heirs.get(target) ?? 0) > MOST_HEIRS;
    // The calls that wait in the middle of the stack matter least.
    const isDim = slot.hidden === true || frames.slice(1, -1).includes(owner);
    const turn = isFaint ? 2e6 + distance : frames.includes(owner) ? 1e6 + start.y : distance;
    return [{ id, target, ports, kind, group, origin, start, turn, isFaint, isDim }];
  });
  wanted.sort((a, b) => a.turn - b.turn);
  return wanted.map(({ id, target, ports, kind, group, origin, start, isFaint, isDim }) => {
    const drawn = arrow(router.route(origin, start, ports, group), kind);
    drawn.classList.toggle("faint", isFaint);
    drawn.classList.toggle("dim", isDim);
    [drawn.dataset.from, drawn.dataset.to] = [id, target];
    return drawn;
  });
}

/**
 * The way of a search for a variable: from the reader's frame, past each that lacks the name.
 * @param {Scene} scene
 * @param {Id} from
 * @param {Id} to
 */
export function lookupArrow({ blocks, rows, frames }, from, to) {
  const [reader, row] = [blocks.get(from), rows.get(to)];
  if (!reader || !row) return [];
  const [lane, start, end] = [FRAMES_LEFT - 19, reader.y + GRID, row.rect.y + GRID];
  const way = [
    { x: FRAMES_LEFT, y: start },
    { x: lane, y: start },
    { x: lane, y: end },
  ];
  const drawn = arrow([...way, { x: FRAMES_LEFT + 2, y: end }], "lookup");
  for (const passed of frames.slice(frames.indexOf(row.owner) + 1, frames.indexOf(from))) {
    const cy = (blocks.get(passed)?.y ?? 0) + GRID;
    drawn.append(shape("circle", { class: "miss", cx: lane, cy, r: 4 }));
  }
  [drawn.dataset.from, drawn.dataset.to] = [from, to];
  return [drawn];
}
