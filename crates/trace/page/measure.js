// The sizes of frames and boxes. Each is as large as it ever needs to be, so nothing has to move.
import { boxOf } from "./history.js";
/** @import { RunHistory } from "./history.js" */

/** Everything lies on a grid, along whose lines the arrows run. */
export const GRID = 10;
export const ROW = 2 * GRID;
export const STRIP_ROW = 4 * GRID;
/** Room for the way of a lookup, left of the frames. */
export const FRAMES_LEFT = 3 * GRID;
export const TOP = 2 * GRID;
export const BLOCK_INDENT = 5;

const WIDEST = { name: 150, value: 170, head: 320, strip: 480 };

/** @type {Record<string, string | undefined>} */
const TAGS = { reference: "ref", copied: "copy", shared: "shared" };

/** @type {Map<string, number>} */
const textWidths = new Map();
const ruler = document.createElement("canvas").getContext("2d");
const FONTS = {
  code: `13px ${getComputedStyle(document.documentElement).getPropertyValue("--mono")}`,
  small: `11px ${getComputedStyle(document.documentElement).getPropertyValue("--sans")}`,
};

/**
 * @param {string} text
 * @param {keyof FONTS} font
 */
function textWidth(text, font = "code") {
  let width = textWidths.get(font + text);
  if (width === undefined && ruler) {
    ruler.font = FONTS[font];
    width = Math.ceil(ruler.measureText(text).width);
    textWidths.set(font + text, width);
  }
  return width ?? 8 * text.length;
}

/** @param {number} length */
export function onGrid(length) {
  return Math.ceil(length / GRID) * GRID;
}

/**
 * The word before a slot's name. In a frame, the scope's label says that a variable is captured.
 * @param {Id} id
 * @param {Slot} slot
 */
export function tagOf(id, slot) {
  return boxOf(id) || slot.role === "reference" ? TAGS[slot.role] : undefined;
}

/**
 * What stands in a box's head after its number: code, and a remark.
 * @param {Box} box
 */
export function headOf({ form, title, copyOf }) {
  if (form === "closure" || form === "thunk") return { code: title, remark: "" };
  return { code: "", remark: copyOf ? `copy of ${copyOf}` : title };
}

/**
 * The line at the foot of a box with code.
 * @param {Box} box
 */
export function noteOf({ form, at, copyOf, unused, forcing }) {
  const notes = [at && `line ${at.line}`, copyOf && `copy of ${copyOf}`];
  if (form === "thunk") notes.push(forcing ? "being forced" : "not forced");
  if (unused) notes.push(`+${unused.length}${unused.includes("…") ? "…" : ""} unused`);
  return at ? notes.filter(Boolean).join(" · ") : "";
}

/**
 * @param {Box} box
 * @param {Build["strip"]} strip
 */
export function heightOf(box, strip) {
  if (strip) return ROW + Math.ceil(box.slots.length / strip.columns) * STRIP_ROW;
  return ROW * (1 + box.slots.length + (noteOf(box) ? 1 : 0));
}

/** The widest parts of a box, or of all the frames. */
class Needs {
  name = 0;
  value = 30;
  whole = 0;
  hasPointers = false;
  /** Its version with the most slots. @type {Box | undefined} */
  fullest;

  /**
   * @param {Id} id
   * @param {Part} part
   */
  add(id, part) {
    if (part.kind === "slot") {
      const tag = tagOf(id, part);
      const name = textWidth(part.name) + (tag ? textWidth(tag, "small") + 4 : 0);
      this.name = Math.max(this.name, Math.min(name + (part.name ? 11 : 3), WIDEST.name));
      const value = textWidth(part.text) + (part.style === "pointer" ? 22 : 14);
      this.value = Math.max(this.value, Math.min(value, WIDEST.value));
      this.hasPointers ||= part.to !== undefined;
    } else if (part.kind === "box") {
      const { code, remark } = headOf(part);
      const head = textWidth(id) + textWidth(code) + textWidth(remark, "small") + 20;
      this.#fit(head, textWidth(noteOf(part), "small") + 14);
      if (part.slots.length >= (this.fullest?.slots.length ?? 0)) this.fullest = part;
    } else if (part.kind === "frame") {
      const labels = part.scopes.map(({ label = "" }) => textWidth(label, "small") + 30);
      this.#fit(Math.min(textWidth(part.title), WIDEST.value) + 66, ...labels);
    }
  }

  /** @param {...number} widths */
  #fit(...widths) {
    this.whole = Math.min(Math.max(this.whole, ...widths), WIDEST.head);
  }

  /**
   * @param {Box} box
   * @returns {Build}
   */
  build(box) {
    if (box.form !== "array" || this.hasPointers) {
      const width = onGrid(Math.max(this.whole, this.name + this.value));
      return { width, height: heightOf(box, undefined), nameWidth: this.name };
    }
    const cellWidth = Math.max(this.value - 4, this.name - 12);
    const columns = Math.max(1, Math.min(box.slots.length, Math.floor(WIDEST.strip / cellWidth)));
    const width = onGrid(Math.max(this.whole, columns * cellWidth + 4));
    const strip = { cellWidth, columns };
    return { width, height: heightOf(box, strip), nameWidth: 0, strip };
  }
}

/** @param {RunHistory} history */
export function measure(history) {
  /** @type {Map<Id | undefined, Needs>} */
  const all = new Map();
  for (const [id, part] of history.parts()) {
    const owner = boxOf(id);
    if (!all.has(owner)) all.set(owner, new Needs());
    all.get(owner)?.add(id, part);
  }
  /** @type {Map<Id, Build>} */
  const builds = new Map();
  for (const [id, needs] of all) {
    if (id && needs.fullest) builds.set(id, needs.build(needs.fullest));
  }
  const { name, value, whole } = all.get(undefined) ?? new Needs();
  const width = onGrid(Math.max(whole, name + value + BLOCK_INDENT, 130));
  const nameWidth = Math.max(name + BLOCK_INDENT, Math.min(width - value, width / 2));
  return { frames: { width, nameWidth }, builds };
}

/**
 * The frames at a step from top to bottom, with the top of each and of its scopes' rows.
 * @param {RunHistory} history
 * @param {number} step
 */
export function stackAt(history, step) {
  let y = TOP;
  return history.framesAt(step).map(([id, frame]) => {
    const top = y;
    y += ROW;
    const scopes = frame.scopes.map((scope) => {
      const [start, firstRow] = [y, y + (scope.label ? ROW : 0)];
      y = firstRow + ROW * scope.slots.length;
      return { ...scope, top: start, firstRow, bottom: y };
    });
    const bottom = y;
    y += GRID;
    return { id, frame, top, bottom, scopes };
  });
}
