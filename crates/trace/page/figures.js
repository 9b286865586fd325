// Draws the frames and the boxes of one step.
import { element, placed } from "./dom.js";
import { BLOCK_INDENT, FRAMES_LEFT, ROW, STRIP_ROW, headOf, heightOf } from "./measure.js";
import { noteOf, stackAt, tagOf } from "./measure.js";
/** @import { RunHistory } from "./history.js" */

/** Deeper blocks are indented no further. */
const DEEPEST = 3;

/** @param {Slot} slot */
function describeSlot({ name, text, hidden, shares }) {
  const remarks = [shares && "another name for a cell", hidden && "hidden by a newer variable"];
  return [name ? `${name}: ${text}` : text, ...remarks.filter(Boolean)].join("; ");
}

export class Figures {
  /** @type {Scene} */
  scene = { blocks: new Map(), rows: new Map(), frames: [] };
  /** @type {HTMLElement[]} */
  elements = [];

  /**
   * @param {RunHistory} history
   * @param {Layout} layout
   * @param {number} step
   */
  constructor(history, layout, step) {
    this.history = history;
    this.step = step;
    const stack = stackAt(history, step);
    for (const frame of stack) this.#frame(frame, layout.frames, frame === stack.at(-1));
    for (const id of history.boxesAt(step)) {
      const [box, place] = [history.boxAt(id, step), layout.boxes.get(id)];
      if (box && place) this.#box(id, box, place);
    }
  }

  /**
   * @param {Id} id
   * @param {string} className
   * @param {Rect} rect
   * @param {HTMLElement} head
   */
  #block(id, className, rect, head) {
    const block = placed(element("section", `block ${className}`, head), rect);
    block.dataset.id = id;
    head.title = [...head.children].map((part) => part.textContent).join(" ");
    this.scene.blocks.set(id, rect);
    this.elements.push(block);
    return block;
  }

  /**
   * @param {ReturnType<typeof stackAt>[number]} stacked
   * @param {Layout["frames"]} columns
   * @param {boolean} isActive
   */
  #frame({ id, frame, top, bottom, scopes }, { width, nameWidth }, isActive) {
    const head = element("div", "head", element("span", "", frame.title));
    if (frame.at) head.append(element("small", "", `line ${frame.at.line}`));
    const state = frame.folded ? "folded" : isActive ? "active" : "";
    const rect = { x: FRAMES_LEFT, y: top, width, height: bottom - top };
    const block = this.#block(id, `frame ${state}`, rect, head);
    this.scene.frames.push(id);
    scopes.forEach((scope, index) => {
      const x = BLOCK_INDENT * Math.min(scope.level, DEEPEST);
      const around = element("div", scope.level ? "scope nested" : index ? "scope" : "");
      // A block reaches to the end of those within it.
      const end = scope.level ? (scopes.findLast((it) => it.level) ?? scope).bottom : scope.bottom;
      block.append(placed(around, { x, y: scope.top - top, height: end - scope.top }));
      if (scope.label) {
        block.append(placed(element("div", "label", scope.label), { x, y: scope.top - top }));
      }
      scope.slots.forEach((slot, row) => {
        const y = scope.firstRow - top + ROW * row;
        this.#slot(slot, block, { x: 0, y, width, height: ROW }, nameWidth);
      });
    });
  }

  /**
   * @param {Id} id
   * @param {Box} box
   * @param {Build & Point} place
   */
  #box(id, box, { x, y, width, height: most, nameWidth, strip }) {
    const [{ code, remark }, note, height] = [headOf(box), noteOf(box), heightOf(box, strip)];
    const title = code ? element("span", "", code) : element("small", "", remark);
    // A list grows at its start, and its elements keep their places.
    const rect = { x, y: box.form === "list" ? y + most - height : y, width, height };
    const head = element("div", "head", element("b", "", id), title);
    const block = this.#block(id, `box ${box.form}`, rect, head);
    block.classList.toggle("forcing", box.forcing === true);
    box.slots.forEach((slot, index) => {
      if (!strip) {
        this.#slot(slot, block, { x: 0, y: ROW * (index + 1), width, height: ROW }, nameWidth);
        return;
      }
      const x = 2 + strip.cellWidth * (index % strip.columns);
      const y = ROW + STRIP_ROW * Math.floor(index / strip.columns);
      this.#slot(slot, block, { x, y, width: strip.cellWidth, height: STRIP_ROW }, undefined);
    });
    if (note) {
      const foot = placed(element("div", "note", note), { y: height - ROW, width });
      if (box.unused) foot.title = `Also captured, but never used: ${box.unused.join(", ")}`;
      block.append(foot);
    }
  }

  /**
   * @param {Id} id
   * @param {HTMLElement} block
   * @param {Rect} rect within the block
   * @param {number | undefined} nameWidth without one, the name stands above the value
   */
  #slot(id, block, rect, nameWidth) {
    const owner = block.dataset.id ?? "";
    const [slot, corner] = [this.history.slotAt(id, this.step), this.scene.blocks.get(owner)];
    if (!slot || !corner) return;
    const name = element("span", nameWidth === undefined ? "index" : "name", slot.name);
    const tag = tagOf(id, slot);
    if (tag) name.prepend(element("span", "tag", tag));
    const value = element("span", `value ${slot.style}`, element("span", "text", slot.text));
    const row = element("div", `slot ${slot.role}`, placed(name, { width: nameWidth }), value);
    row.classList.toggle("across", nameWidth === undefined);
    row.classList.toggle("alias", slot.shares !== undefined);
    row.classList.toggle("hidden", slot.hidden === true);
    [row.dataset.id, row.dataset.name, row.title] = [id, slot.name, describeSlot(slot)];
    block.append(placed(row, rect));
    const absolute = { ...rect, x: corner.x + rect.x, y: corner.y + rect.y };
    this.scene.rows.set(id, { rect: absolute, slot, owner });
  }
}
