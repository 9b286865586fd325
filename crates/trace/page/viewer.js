// A run and the step of it that is shown.
import { showPosition } from "./controls.js";
import { byId } from "./dom.js";
import { RunHistory } from "./history.js";
import { PicturePane } from "./picture.js";
import { SourcePane } from "./source.js";
import { showStory } from "./story.js";

/** With no more boxes at any step, the source may take more of the width. */
const FEW_BOXES = 3;

export class Viewer {
  index = 0;
  picture = new PicturePane();
  source = new SourcePane((line, direction) => this.goToLine(line, direction));
  /** Told of each step that is shown. @type {(step: Step) => void} */
  onStep = () => undefined;

  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
    this.history = new RunHistory([]);
    this.load(trace);
  }

  /**
   * Shows another run: at the same step, or at its end if the last one was shown there.
   * @param {Trace} trace
   */
  load(trace) {
    const wasAtEnd = this.index > 0 && this.index === this.trace.steps.length - 1;
    [this.trace, this.history] = [trace, new RunHistory(trace.steps)];
    document.title = `${trace.file} · brewin trace`;
    byId("file").textContent = trace.file;
    byId("language").textContent = trace.language;
    const hasFew = trace.steps.every((_, step) => this.history.boxesAt(step).length <= FEW_BOXES);
    document.body.classList.toggle("few-boxes", hasFew);
    this.source.load(trace);
    if (wasAtEnd) this.index = trace.steps.length - 1;
    this.fit();
  }

  /** Lays the run out afresh, for a window of another size. */
  fit() {
    byId("ending").hidden = true;
    this.picture.load(this.history, this.trace.steps);
    this.go(this.index);
  }

  /** @param {number} index */
  go(index) {
    this.index = Math.max(0, Math.min(index, this.trace.steps.length - 1));
    const step = this.trace.steps[this.index];
    if (!step) return;
    showPosition(this.trace, this.index);
    showStory(this.trace, this.index);
    this.source.show(
      step,
      this.history.framesAt(this.index).flatMap(([, frame]) => frame.at ?? []),
    );
    this.picture.show(this.index);
    this.onStep(step);
  }

  /** @param {number} number as the debugger counts steps */
  goToNumber(number) {
    this.go(this.trace.steps.findLastIndex((step) => step.number <= number));
  }

  /**
   * Goes to the nearest step in a direction at which no call has begun beyond the first `depth`
   * of those in progress now, or else to the end.
   * @param {number} direction
   * @param {number} depth
   */
  #goWithin(direction, depth) {
    const { steps } = this.trace;
    let index = this.index + direction;
    while ((steps[index]?.depth ?? -1) > depth) index += direction;
    this.go(index);
  }

  get #depth() {
    return this.trace.steps[this.index]?.depth ?? 0;
  }

  /** @param {number} direction */
  stepOver(direction) {
    // From a return, the next call at this depth is another one.
    const isLeaving = direction > 0 && this.trace.steps[this.index]?.kind === "return";
    this.#goWithin(direction, Math.max(1, this.#depth - Number(isLeaving)));
  }

  /** @param {number} direction */
  stepOut(direction) {
    this.#goWithin(direction, this.#depth - 1);
  }

  /**
   * Goes to a line's next execution, or round to its first.
   * @param {number} line
   * @param {number} direction
   */
  goToLine(line, direction) {
    const { steps } = this.trace;
    for (let distance = 1; distance <= steps.length; distance++) {
      const index = (this.index + direction * distance + steps.length) % steps.length;
      if (steps[index]?.at?.line === line) return this.go(index);
    }
  }
}
