// The words beside the picture: the step's sentence, the output so far, and how the run ends.
import { byId, element } from "./dom.js";

/**
 * Code stands between backquotes, and `#3` outside them names a box.
 * @param {string} sentence
 */
function phrases(sentence) {
  return sentence.split(/(?<!\\)`/).flatMap((piece, index) => {
    if (index % 2) return [element("code", "", piece.replaceAll("\\`", "`"))];
    return piece.split(/(#\d+)/).map((text, position) => {
      if (position % 2 === 0) return text;
      const mention = element("span", "mention", text);
      mention.dataset.id = text;
      return mention;
    });
  });
}

/**
 * @param {Step[]} steps
 * @param {number} index
 */
function showOutput(steps, index) {
  const output = byId("output");
  output.replaceChildren();
  let printed = "";
  steps.slice(0, index + 1).forEach((step, position) => {
    const age = position === index ? "fresh" : "";
    for (const entry of step.console ?? []) {
      if (!age && entry.read === undefined) {
        printed += entry.printed ?? "";
        continue;
      }
      const [kind, text] =
        entry.read === undefined ? ["", entry.printed] : ["read", `${entry.read}\n`];
      output.append(printed, element("span", `${kind} ${age}`, text ?? ""));
      printed = "";
    }
  });
  output.append(printed);
  output.scrollTop = output.scrollHeight;
}

/**
 * @param {Trace} trace
 * @param {number} index
 */
export function showStory({ steps, ending, lacksInput }, index) {
  const step = steps[index];
  if (!step) return;
  const place = step.kind === "error" ? step.at : step.kind === "end" ? undefined : step.ran;
  byId("story").classList.toggle("error", step.kind === "error");
  byId("ran").textContent = place ? `line ${place.line}` : "";
  byId("sentence").replaceChildren(...phrases(step.sentence));
  const notes = [
    ending.kind === "stopped" && ending.message,
    lacksInput && "The program asked for more input than it was given.",
  ].filter(Boolean);
  byId("ending").textContent = notes.join(" ");
  byId("ending").hidden = notes.length === 0 || index < steps.length - 1;
  showOutput(steps, index);
}
