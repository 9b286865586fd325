// Starts the page on the run that it holds.
import { connectControls } from "./controls.js";
import { byId } from "./dom.js";
import { connectEditor } from "./editor.js";
import { Viewer } from "./viewer.js";

/**
 * Keeps the step in the address, so that a link can lead to it.
 * @param {Viewer} viewer
 */
function connectAddress(viewer) {
  const follow = () => {
    const number = /^#step=(\d+)$/.exec(location.hash)?.[1];
    if (number) viewer.goToNumber(Number(number));
  };
  follow();
  addEventListener("hashchange", follow);
  // Browsers refuse to change the address as often as a held key repeats.
  let timer = 0;
  viewer.onStep = ({ number }) => {
    clearTimeout(timer);
    timer = setTimeout(() => history.replaceState(null, "", `#step=${number}`), 300);
  };
}

function start() {
  const viewer = new Viewer(JSON.parse(byId("trace").textContent));
  connectControls(viewer);
  let timer = 0;
  addEventListener("resize", () => {
    clearTimeout(timer);
    timer = setTimeout(() => viewer.fit(), 100);
  });
  if (typeof acquireVsCodeApi === "function") connectEditor(viewer, acquireVsCodeApi());
  else connectAddress(viewer);
}

start();
