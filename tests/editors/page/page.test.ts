// The page of `brewin trace` in a real browser.
import { suite } from "node:test";
import { arrows } from "./arrows";
import { layout } from "./layout";
import { browserSession } from "./reader";
import { stepping } from "./stepping";

suite("the picture of a run", () => {
  const scenario = browserSession();
  [arrows, stepping, layout].forEach((declare) => declare(scenario));
});
