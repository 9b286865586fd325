// The buttons, the slider and the keys.
import { byId, element } from "./dom.js";
/** @import { Viewer } from "./viewer.js" */

function switchTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? system) === "dark" ? "light" : "dark";
}

/** @param {string} id */
function showDialog(id) {
  const dialog = byId(id);
  if (dialog instanceof HTMLDialogElement) dialog.showModal();
}

/** Lists what pointing at the picture would tell. */
function showValues() {
  const texts = [...byId("canvas").querySelectorAll(".text, .head span, .note[title]")].flatMap(
    (part) => {
      const [holder, block] = [part.closest("[title]"), part.closest(".block")];
      if (part.scrollWidth <= part.clientWidth && part !== holder) return [];
      const owner = holder?.matches(".head")
        ? ""
        : `${block?.querySelector(".head > *")?.textContent} · `;
      return `${owner}${holder?.getAttribute("title")}`;
    },
  );
  const items = texts.length > 0 ? texts : ["Every value of this step fits its cell."];
  byId("value-list").replaceChildren(...items.map((text) => element("li", "", text)));
  showDialog("values");
}

/** @param {Viewer} viewer */
export function connectControls(viewer) {
  const slider = byId("slider");
  /** Each takes -1 to go backwards. @type {Record<string, (direction: number) => void>} */
  const actions = {
    back: () => viewer.go(viewer.index - 1),
    forward: () => viewer.go(viewer.index + 1),
    over: (direction) => viewer.stepOver(direction),
    out: (direction) => viewer.stepOut(direction),
    "zoom-in": () => viewer.picture.zoom(1.15),
    "zoom-out": () => viewer.picture.zoom(1 / 1.15),
    theme: switchTheme,
    help: () => showDialog("keys"),
  };
  /** @type {Record<string, ((direction: number) => void) | undefined>} */
  const bindings = {
    arrowleft: actions.back,
    arrowright: actions.forward,
    o: actions.over,
    u: actions.out,
    home: () => viewer.go(0),
    end: () => viewer.go(Infinity),
    l: () => viewer.source.focus(),
    p: () => byId("view").focus(),
    "+": actions["zoom-in"],
    "=": actions["zoom-in"],
    "-": actions["zoom-out"],
    0: () => viewer.picture.zoom(undefined),
    f: () => viewer.picture.zoomToFit(),
    v: showValues,
    t: actions.theme,
    "?": actions.help,
  };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).addEventListener("click", (event) => action(event.shiftKey ? -1 : 1));
  }
  slider.addEventListener("input", () => {
    if (slider instanceof HTMLInputElement) viewer.go(slider.valueAsNumber);
  });
  document.addEventListener("keydown", (event) => {
    const isTyping =
      event.target instanceof HTMLTextAreaElement || document.querySelector("dialog[open]");
    const action = bindings[event.key.toLowerCase()];
    if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (event.shiftKey && event.key.startsWith("Arrow")) {
      byId("view").scrollBy(event.key === "ArrowLeft" ? -80 : 80, 0);
    } else {
      action(event.shiftKey ? -1 : 1);
    }
  });
}

/**
 * @param {Trace} trace
 * @param {number} index
 */
export function showPosition({ steps, ending }, index) {
  const [slider, position, last] = [byId("slider"), byId("position"), steps.length - 1];
  const [own, all] = [steps[index], steps[last]].map((step) => step?.number.toLocaleString("en"));
  const rest = ` of ${all}${ending.kind === "stopped" ? "+" : ""}`;
  position.textContent = slider.ariaValueText = `Step ${own}${rest}`;
  // As wide as at the last step, so that the slider stays under the mouse.
  position.style.minWidth = `${`Step ${all}${rest}`.length - 1}ch`;
  if (slider instanceof HTMLInputElement)
    [slider.max, slider.value] = [String(last), String(index)];
  byId("back").ariaDisabled = String(index === 0);
  for (const id of ["forward", "over", "out"]) byId(id).ariaDisabled = String(index === last);
}
