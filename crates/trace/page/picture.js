// The pane with the frames and the boxes: what stands out, the zoom and the scrolling.
import { arrow, lookupArrow, pointerArrows } from "./arrows.js";
import { byId, element, placed, shape } from "./dom.js";
import { Figures } from "./figures.js";
import { arrange } from "./layout.js";
/** @import { RunHistory } from "./history.js" */

const ZOOM = { least: 0.3, most: 2.5 };

/** @type {[kind: string, meaning: string][]} */
const LEGEND = [
  ["pointer", "points to"],
  ["share", "is the same cell as"],
  ["inherit", "inherits from"],
  ["lookup", "the search for a name"],
];

/** @param {Rect[]} rects */
function around(rects) {
  const [x, y] = [Math.min(...rects.map((it) => it.x)), Math.min(...rects.map((it) => it.y))];
  const right = Math.max(...rects.map((it) => it.x + it.width));
  return { x, y, width: right - x, height: Math.max(...rects.map((it) => it.y + it.height)) - y };
}

/**
 * Explains the kinds of arrow that the run has.
 * @param {RunHistory} history
 * @param {Step[]} steps
 */
function drawLegend(history, steps) {
  const kinds = new Set(steps.some((step) => step.lookups) ? ["lookup"] : []);
  for (const [, part] of history.parts()) {
    if (part.kind !== "slot") continue;
    if (part.shares) kinds.add("share");
    if (part.to) kinds.add(part.role === "parent" ? "inherit" : "pointer");
  }
  const entries = LEGEND.filter(([kind]) => kinds.has(kind)).map(([kind, meaning]) => {
    const sample = arrow(
      [
        { x: 3, y: 6 },
        { x: 31, y: 6 },
      ],
      kind,
    );
    return element("span", "", shape("svg", {}, sample), meaning);
  });
  byId("legend").replaceChildren(element("span", "", element("i", ""), "just changed"), ...entries);
}

export class PicturePane {
  #view = byId("view");
  #canvas = byId("canvas");
  /** @type {{history: RunHistory, steps: Step[], layout: Layout} | undefined} */
  #run;
  #index = 0;
  #fittingZoom = 1;
  /** @type {number | undefined} */
  #chosenZoom;

  constructor() {
    document.addEventListener("mouseover", ({ target }) => {
      const part = target instanceof Element ? target.closest(".slot, .box, .mention") : null;
      this.#light(part instanceof HTMLElement ? part.dataset.id : undefined);
    });
  }

  get #zoom() {
    return this.#chosenZoom ?? this.#fittingZoom;
  }

  /**
   * Lays a run out for the pane's present size.
   * @param {RunHistory} history
   * @param {Step[]} steps
   */
  load(history, steps) {
    drawLegend(history, steps);
    // The room for a scroll bar is left out, whether there is one or not.
    const pane = { width: this.#view.offsetWidth - 16, height: this.#view.offsetHeight };
    const { layout, zoom } = arrange(history, pane);
    this.#fittingZoom = zoom;
    this.#run = { history, steps, layout };
  }

  /** @param {number | undefined} factor without one, back to the zoom that fits */
  zoom(factor) {
    this.#chosenZoom = factor && Math.max(ZOOM.least, Math.min(this.#zoom * factor, ZOOM.most));
    this.show(this.#index);
  }

  zoomToFit() {
    const [view, extent] = [this.#view, byId("extent")];
    const fit = Math.min(
      view.clientWidth / extent.offsetWidth,
      view.clientHeight / extent.offsetHeight,
    );
    this.zoom(0.98 * fit);
  }

  /** @param {number} index */
  show(index) {
    const step = this.#run?.steps[index];
    if (!this.#run || !step) return;
    this.#index = index;
    const { scene, elements } = new Figures(this.#run.history, this.#run.layout, index);
    const arrows = pointerArrows(scene);
    const searches = (step.lookups ?? []).flatMap((lookup) =>
      lookup.kind === "caller" ? lookupArrow(scene, lookup.from, lookup.to) : [],
    );
    const drawing = shape("svg", { "aria-hidden": "true" }, ...arrows.reverse(), ...searches);
    this.#canvas.replaceChildren(...elements, drawing);
    this.#canvas.style.transform = `scale(${this.#zoom})`;
    const all = around([{ x: 0, y: 0, width: 0, height: 0 }, ...scene.blocks.values()]);
    const [width, height] = [(all.width + 30) * this.#zoom, (all.height + 20) * this.#zoom];
    placed(byId("extent"), { width: Math.floor(width), height: Math.floor(height) });

    const lookups = step.lookups ?? [];
    const through = lookups.flatMap((lookup) =>
      lookup.kind === "inherited" ? lookup.through : [],
    );
    this.#mark("changed", (part) => step.changed?.includes(part.id ?? part.from ?? "") === true);
    this.#mark("found", (part) => lookups.some((lookup) => lookup.to === part.id));
    this.#mark("followed", (part) => through.includes(part.from ?? ""));
    // What stands out goes on top of the arrows that share its line.
    drawing.append(...drawing.querySelectorAll(".changed, .followed"));
    this.#reveal(scene, step.changed ?? []);
  }

  /**
   * @param {string} className
   * @param {(part: DOMStringMap) => boolean} applies
   */
  #mark(className, applies) {
    for (const part of this.#canvas.querySelectorAll(".block, .slot, .arrow")) {
      if (part instanceof HTMLElement || part instanceof SVGElement) {
        part.classList.toggle(className, applies(part.dataset));
      }
    }
  }

  /**
   * Lights up a part, the arrows to it and from it, and where they lead.
   * @param {Id | undefined} id
   */
  #light(id) {
    const slot = id ? this.#run?.history.slotAt(id, this.#index) : undefined;
    const target = slot?.shares ?? slot?.to ?? id;
    this.#mark("lit", (part) => target !== undefined && (part.id ?? part.to) === target);
  }

  /**
   * Scrolls as little as shows what changed, and the running call too if there is room.
   * @param {Scene} scene
   * @param {Id[]} changed
   */
  #reveal({ blocks, rows, frames }, changed) {
    const [view, zoom, margin] = [this.#view, this.#zoom, 24];
    const rectOf = (/** @type {Id | undefined} */ id) =>
      rows.get(id ?? "")?.rect ?? blocks.get(id ?? "") ?? [];
    const [news, active] = [changed.flatMap(rectOf), [frames.at(-1)].flatMap(rectOf)];
    const targets = changed.flatMap((id) => rectOf(rows.get(id)?.slot.to));
    const first = news.slice(0, 1);
    const choices = [
      [...news, ...targets, ...active],
      [...news, ...active],
      // What the sentence speaks of matters more than the frame.
      changed.flatMap((id) => blocks.get(id) ?? []),
      [...first, ...active],
      first,
    ];
    const fits = (/** @type {Rect} */ rect) => rect.height * zoom + 2 * margin <= view.clientHeight;
    const areas = choices.filter((rects) => rects.length > 0).map(around);
    const area = areas.find(fits) ?? areas.at(-1);
    if (!area) return;
    /** @type {(scroll: number, start: number, length: number, seen: number) => number} */
    const scrolled = (scroll, start, length, seen) =>
      Math.min(Math.max(scroll, (start + length) * zoom + margin - seen), start * zoom - margin);
    view.scrollTop = scrolled(view.scrollTop, area.y, area.height, view.clientHeight);
    view.scrollLeft = scrolled(view.scrollLeft, area.x, area.width, view.clientWidth);
  }
}
