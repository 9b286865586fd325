// The Test Explorer's profiles, and Bless.
import { randomUUID } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { bless } from "../bless";
import { startDebugging } from "../debug";
import { command, messageOf, openDocumentAt, showError } from "../editor";
import type { Programs } from "../programs";
import type { Server } from "../server";
import { chooseInterpreter, interpreterFlags } from "./interpreter";
import { type TestResult, batches, runTests } from "./runner";
import { TestTree, filesUnder, itemsOf } from "./tree";

const SAVE_PATIENCE_MS = 10_000;

/** Gets ready to run the tests. Resolves to flags for `brewin test`, or `undefined` to give up. */
type Preparation = (
  tests: vscode.TestItem[],
  token: vscode.CancellationToken,
) => Promise<string[] | undefined>;

function report(run: vscode.TestRun, test: vscode.TestItem, result: TestResult, isOurs: boolean) {
  if (result.status === "passed" || result.status === "blessed") {
    run.passed(test, result.durationMs);
    return;
  }
  const { expected, actual } = result;
  const text = result.message ?? result.status;
  const message =
    expected !== null && actual !== null
      ? vscode.TestMessage.diff(text, expected, actual)
      : new vscode.TestMessage(text);
  const start = result.line === null ? test.range : new vscode.Position(result.line - 1, 0);
  message.location = test.uri && start && new vscode.Location(test.uri, start);
  // Blessing writes our result, so it is no answer to a student's differing one.
  message.contextValue = isOurs && result.status !== "error" ? "brewin.blessable" : undefined;
  run.appendOutput(`${test.label}: ${text}\n`.replaceAll("\n", "\r\n"));
  run[result.status === "failed" ? "failed" : "errored"](test, message, result.durationMs);
}

/** Tests are read from disk. VS Code saves them too, but does not wait for that to finish. */
async function save(tests: vscode.TestItem[]): Promise<void> {
  for (const document of tests.flatMap(({ uri }) => (uri && openDocumentAt(uri)) ?? [])) {
    // A save that the other one overtakes reports a failure, and the buffer is clean a moment later.
    const isSaved = document.isDirty ? await document.save() : true;
    const deadline = Date.now() + SAVE_PATIENCE_MS;
    while (!isSaved && document.isDirty) {
      if (Date.now() > deadline) {
        throw new Error(`${document.fileName} could not be saved, so no test was run.`);
      }
      await pause(50);
    }
  }
}

/** Debugs each test in turn. The verdicts come from a plain run afterwards. */
const debugEach: Preparation = async (tests, token) => {
  for (const uri of tests.flatMap((test) => test.uri ?? [])) {
    const testRunId = randomUUID();
    const isOwn = (session: vscode.DebugSession) => session.configuration.testRunId === testRunId;
    const listeners: vscode.Disposable[] = [];
    const ended = new Promise<void>((resolve) => {
      listeners.push(
        vscode.debug.onDidStartDebugSession((session) => {
          if (isOwn(session)) {
            listeners.push(
              token.onCancellationRequested(() => vscode.debug.stopDebugging(session)),
            );
          }
        }),
        vscode.debug.onDidTerminateDebugSession((session) => {
          if (isOwn(session)) {
            resolve();
          }
        }),
      );
    });
    try {
      if (token.isCancellationRequested || !(await startDebugging(uri, { testRunId }))) {
        return undefined;
      }
      await ended;
    } finally {
      vscode.Disposable.from(...listeners).dispose();
    }
  }
  return [];
};

/** The tree's menu passes test items, and the button on a diff `{ test, message }`. */
function testOf(target: unknown): vscode.TestItem {
  const item = target as vscode.TestItem | { test: vscode.TestItem };
  return "test" in item ? item.test : item;
}

export function registerTests(programs: Programs, server: Server): vscode.Disposable[] {
  const controller = vscode.tests.createTestController("brewin", "Brewin");
  const tree = new TestTree(controller);
  controller.refreshHandler = () => tree.scan();
  const scanned = tree.scan().catch(showError);

  async function execute(
    request: vscode.TestRunRequest,
    prepare: Preparation,
    cancellation?: vscode.CancellationToken,
  ): Promise<void> {
    await scanned;
    const tests = filesUnder(request.include ?? itemsOf(controller.items), request.exclude);
    const run = controller.createTestRun(request);
    const token = cancellation ?? run.token;
    const waiting = new Set(tests);
    tests.forEach((test) => run.enqueued(test));
    try {
      await save(tests);
      const flags = await prepare(tests, token);
      for (const batch of batches(tests)) {
        if (!flags || token.isCancellationRequested) {
          break;
        }
        batch.forEach((test) => run.started(test));
        const files = batch.map((test) => test.id);
        const results = await runTests(programs.find("brewin"), flags, files, token);
        const isOurs = !flags.some((flag) => flag.startsWith("--against"));
        for (const test of batch) {
          const result = results.find(({ file }) => file === test.id);
          if (result) {
            report(run, test, result, isOurs);
            waiting.delete(test);
          }
        }
      }
    } catch (error) {
      if (!token.isCancellationRequested) {
        showError(error);
        waiting.forEach((test) => run.errored(test, new vscode.TestMessage(messageOf(error))));
        waiting.clear();
      }
    } finally {
      waiting.forEach((test) => run.skipped(test));
      run.end();
    }
  }

  function addProfile(
    label: string,
    kind: vscode.TestRunProfileKind,
    prepare: Preparation,
    isDefault: boolean,
  ) {
    const handler = (request: vscode.TestRunRequest, token: vscode.CancellationToken) =>
      execute(request, prepare, token);
    return controller.createRunProfile(label, kind, handler, isDefault);
  }

  const { Run, Debug } = vscode.TestRunProfileKind;
  const ours = addProfile("Brewin", Run, () => Promise.resolve([]), true);
  addProfile("Debug", Debug, debugEach, true);
  // This one runs the workspace's own Python code.
  const addStudentProfile = () => {
    const profile = addProfile(
      "My interpreter",
      Run,
      (tests) => interpreterFlags(tests[0]?.uri),
      false,
    );
    profile.configureHandler = () => void chooseInterpreter();
  };
  if (vscode.workspace.isTrusted) {
    addStudentProfile();
  }

  /** Blesses the tests that lack input in the editor, which can ask for it. */
  const askForInput: Preparation = async (tests, token) => {
    for (const batch of batches(tests)) {
      const files = batch.map((test) => test.id);
      const results = await runTests(programs.find("brewin"), ["--bless"], files, token);
      for (const { file } of results.filter((result) => result.needsInput)) {
        const { document } = await vscode.window.showTextDocument(vscode.Uri.file(file));
        await bless(server, document);
      }
    }
    await save(tests);
    return ["--bless"];
  };

  function blessTests(...targets: unknown[]): Promise<void> {
    return execute(new vscode.TestRunRequest(targets.map(testOf), undefined, ours), askForInput);
  }

  return [
    controller,
    tree,
    command("blessTests", blessTests),
    command("chooseInterpreter", () => chooseInterpreter()),
    vscode.workspace.onDidGrantWorkspaceTrust(addStudentProfile),
  ];
}
