// The packaged extension in a trusted workspace.
import { suite } from "node:test";
import { analysis } from "./scenarios/analysis";
import { debugging } from "./scenarios/debugging";
import { editing } from "./scenarios/editing";
import { FILES } from "./scenarios/files";
import { running } from "./scenarios/running";
import { testing } from "./scenarios/testing";
import { typing } from "./scenarios/typing";
import { visualizing } from "./scenarios/visualizing";
import { session } from "./session";

suite("VS Code", () => {
  const scenario = session(FILES);
  [editing, analysis, typing, running, testing, debugging].forEach((declare) => declare(scenario));
  visualizing(scenario);
});
