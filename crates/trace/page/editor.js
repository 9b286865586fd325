// The page inside VS Code, which sends it new runs and the debugger's steps.
import { byId } from "./dom.js";
/** @import { Viewer } from "./viewer.js" */

function followTheme() {
  const isDark = /^vscode-(dark|high-contrast)$/.test(document.body.dataset.vscodeThemeKind ?? "");
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
}

/**
 * @param {Viewer} viewer
 * @param {{postMessage(message: object): void}} editor
 */
export function connectEditor(viewer, editor) {
  const [input, problem] = [byId("input-text"), byId("problem")];
  document.documentElement.classList.add("in-editor");
  followTheme();
  new MutationObserver(followTheme).observe(document.body, { attributes: true });

  viewer.onStep = ({ at }) => editor.postMessage({ type: "step", at });
  input.addEventListener("input", () => {
    if (input instanceof HTMLTextAreaElement)
      editor.postMessage({ type: "input", text: input.value });
  });
  addEventListener("message", (/** @type {MessageEvent<Order>} */ { data: order }) => {
    problem.hidden = order.type !== "problem";
    if (order.type === "problem") {
      problem.textContent = order.text;
      return;
    }
    if (order.trace) viewer.load(order.trace);
    if (order.number !== undefined) viewer.goToNumber(order.number);
    const { hasInputBlock, lacksInput, steps } = viewer.trace;
    const reads = lacksInput || steps.some((step) => step.console?.some((it) => "read" in it));
    byId("input").hidden = !order.takesInput || hasInputBlock || !reads;
  });
  viewer.fit();
  editor.postMessage({ type: "ready" });
}
