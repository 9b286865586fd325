// The program's text, with the statement that is about to run.
import { byId, element } from "./dom.js";

/**
 * A line's pieces, with those between two columns underlined.
 * @param {[style: string, text: string][]} pieces
 * @param {number} from
 * @param {number} to
 */
function styled(pieces, from = 0, to = 0) {
  let column = 0;
  const spans = pieces.flatMap(([style, text]) => {
    const [start, end] = [Math.max(0, from - column), Math.max(0, to - column)];
    column += text.length;
    return [
      element("span", style, text.slice(0, start)),
      element("span", `${style} statement`, text.slice(start, end)),
      element("span", style, text.slice(end)),
    ].filter((span) => span.textContent);
  });
  const line = element("div", "", ...spans);
  const indent = /^[ \t]*/.exec(line.textContent)?.[0].replaceAll("\t", "    ").length ?? 0;
  line.style.setProperty("--hang", `${Math.min(indent, 20) + 3}ch`);
  return line;
}

export class SourcePane {
  #pane = byId("source");
  /** @type {Trace["lines"]} */
  #text = [];
  /** @type {HTMLElement[]} */
  #lines = [];
  /** The lines that the last step marked. @type {number[]} */
  #marked = [];
  /** The one line that the Tab key stops at. @type {HTMLElement | undefined} */
  #stop;

  /** @param {(line: number, direction: number) => void} goToLine */
  constructor(goToLine) {
    /** @param {MouseEvent | KeyboardEvent} event */
    const choose = ({ target, shiftKey }) => {
      const line = target instanceof Element ? target.closest(".runs") : null;
      if (line instanceof HTMLElement) goToLine(Number(line.dataset.line), shiftKey ? -1 : 1);
    };
    this.#pane.addEventListener("click", choose);
    this.#pane.addEventListener("mousedown", (event) => event.shiftKey && event.preventDefault());
    this.#pane.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") choose(event);
      else if (event.key === "ArrowDown") this.#moveFocus(1);
      else if (event.key === "ArrowUp") this.#moveFocus(-1);
      else return;
      event.preventDefault();
    });
  }

  /** @param {Trace} trace */
  load({ lines, steps }) {
    const running = new Set(steps.map((step) => step.at?.line));
    const all = document.createDocumentFragment();
    [this.#text, this.#marked] = [lines, []];
    this.#lines = lines.map((pieces, index) => {
      const line = all.appendChild(element("div", "line", styled(pieces)));
      line.dataset.line = String(index + 1);
      if (running.has(index + 1)) {
        line.classList.add("runs");
        [line.role, line.tabIndex] = ["button", -1];
      }
      return line;
    });
    this.#pane.replaceChildren(all);
    const lengths = this.#lines.filter((line) => line.role).map((line) => line.textContent.length);
    const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
    document.body.style.setProperty("--source-width", `${7.3 * longest + 70}px`);
    document.body.style.setProperty("--digits", String(String(lines.length).length));
  }

  focus() {
    this.#stop?.focus();
  }

  /** @param {HTMLElement | undefined} line */
  #setStop(line) {
    if (!line) return;
    if (this.#stop) this.#stop.tabIndex = -1;
    [this.#stop, line.tabIndex] = [line, 0];
  }

  /** @param {number} direction */
  #moveFocus(direction) {
    const running = this.#lines.filter((line) => line.role);
    this.#setStop(
      running[running.findIndex((line) => line === document.activeElement) + direction],
    );
    this.focus();
  }

  /**
   * @param {Step} step
   * @param {Span[]} waiting the calls that are in progress
   */
  show({ at, ran, kind }, waiting) {
    for (const number of this.#marked.splice(0)) {
      const line = this.#lines[number - 1];
      line?.classList.remove("current", "failed", "ran", "waiting");
      line?.removeAttribute("aria-current");
      line?.replaceChildren(styled(this.#text[number - 1] ?? []));
    }
    /** @type {(span: Span, className: string) => HTMLElement | undefined} */
    const mark = ({ line }, className) => {
      this.#marked.push(line);
      this.#lines[line - 1]?.classList.add(className);
      return this.#lines[line - 1];
    };
    waiting.forEach((span) => mark(span, "waiting"));
    if (ran && kind !== "error") mark(ran, "ran");
    const line = at && mark(at, kind === "error" ? "failed" : "current");
    if (!at || !line) return;
    const end = at.endLine === at.line ? at.endColumn - 1 : Infinity;
    line.replaceChildren(styled(this.#text[at.line - 1] ?? [], at.column - 1, end));
    line.ariaCurrent = "step";
    this.#setStop(line);
    const [top, seen] = [line.offsetTop - this.#pane.scrollTop, this.#pane.clientHeight];
    if (top < 18 || top + line.offsetHeight > seen - 18) {
      this.#pane.scrollTop = line.offsetTop - seen / 2;
    }
  }
}
