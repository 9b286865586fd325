// The Test Explorer's profiles, and Bless.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { bless } from "../bless";
import { startDebugging } from "../debug";
import { command, messageOf, showError } from "../editor";
import type { Programs } from "../programs";
import type { Server } from "../server";
import type { Claims } from "./claims";
import {
  type Interpreter,
  chooseInterpreter,
  chosenInterpreter,
  isMeantFor,
  nameOf,
  targetInterpreter,
} from "./interpreter";
import { ownerOf, report } from "./results";
import { FEW_FILES, batches, runTests } from "./runner";
import { saveInterpreter, saveTests } from "./save";
import { TestTree, filesUnder, itemsOf } from "./tree";

/** Gets ready to run the tests. Resolves to flags for `brewin test`, or `undefined` to give up. */
type Preparation = (
  tests: vscode.TestItem[],
  token: vscode.CancellationToken,
) => Promise<string[] | undefined>;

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

export function registerTests(
  programs: Programs,
  server: Server,
  claims: Claims,
): vscode.Disposable[] {
  const controller = vscode.tests.createTestController("brewin", "Brewin");
  const tree = new TestTree(controller, claims);
  controller.refreshHandler = () => tree.scan();
  const scanned = tree.scan().catch(showError);

  async function execute(
    request: vscode.TestRunRequest,
    prepare: Preparation,
    cancellation?: vscode.CancellationToken,
    interpreter?: Interpreter,
  ): Promise<void> {
    await scanned;
    const tests = filesUnder(request.include ?? itemsOf(controller.items), request.exclude);
    const run = controller.createTestRun(request, `On ${ownerOf(interpreter)}`);
    const token = cancellation ?? run.token;
    const waiting = new Set(tests);
    tests.forEach((test) => run.enqueued(test));
    try {
      await saveTests(tests);
      const flags = await prepare(tests, token);
      // As in the graders, a student's tests share one process, so that a leak between them shows.
      for (const batch of batches(tests, interpreter ? Infinity : FEW_FILES)) {
        if (!flags || token.isCancellationRequested) {
          break;
        }
        batch.forEach((test) => run.started(test));
        const files = batch.map((test) => test.id);
        const results = await runTests(programs.find("brewin"), flags, files, token);
        for (const test of batch) {
          const result = results.find(({ file }) => file === test.id);
          if (result) {
            report(run, test, result, interpreter);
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

  function executeOn(
    interpreter: Interpreter,
    request: vscode.TestRunRequest,
    cancellation?: vscode.CancellationToken,
  ): Promise<void> {
    const prepare = async () => {
      await saveInterpreter(interpreter);
      return [`--against=${interpreter.file}`, ...interpreter.flags];
    };
    return execute(request, prepare, cancellation, interpreter);
  }

  async function executeOnChosen(request: vscode.TestRunRequest, token: vscode.CancellationToken) {
    const [first] = filesUnder(request.include ?? itemsOf(controller.items), request.exclude);
    const interpreter = await chosenInterpreter(first?.uri).catch(showError);
    if (interpreter) {
      await executeOn(interpreter, request, token);
    }
  }

  function addProfile(label: string, kind: vscode.TestRunProfileKind, prepare: Preparation) {
    const handler = (request: vscode.TestRunRequest, token: vscode.CancellationToken) =>
      execute(request, prepare, token);
    return controller.createRunProfile(label, kind, handler, true);
  }

  const { Run, Debug } = vscode.TestRunProfileKind;
  const ours = addProfile("Brewin", Run, () => Promise.resolve([]));
  addProfile("Debug", Debug, debugEach);
  // This one runs the workspace's own Python code.
  const addStudentProfile = () => {
    const profile = controller.createRunProfile("My interpreter", Run, executeOnChosen, false);
    profile.configureHandler = () => void chooseInterpreter();
  };
  if (vscode.workspace.isTrusted) {
    addStudentProfile();
  }

  /** Blesses the tests that lack input in the editor, which can ask for it. */
  const askForInput: Preparation = async (tests, token) => {
    for (const batch of batches(tests, FEW_FILES)) {
      const files = batch.map((test) => test.id);
      const results = await runTests(programs.find("brewin"), ["--bless"], files, token);
      for (const { file } of results.filter((result) => result.needsInput)) {
        const { document } = await vscode.window.showTextDocument(vscode.Uri.file(file));
        await bless(server, document);
      }
    }
    await saveTests(tests);
    return ["--bless"];
  };

  function blessTests(...targets: unknown[]): Promise<void> {
    return execute(new vscode.TestRunRequest(targets.map(testOf), undefined, ours), askForInput);
  }

  async function testInterpreter(target?: unknown): Promise<void> {
    const interpreter = await targetInterpreter(target);
    if (!interpreter) {
      return;
    }
    await scanned;
    const tests = filesUnder(itemsOf(controller.items)).filter(({ id }) =>
      isMeantFor(interpreter, id),
    );
    if (tests.length === 0) {
      throw new Error(
        `There is no test for ${nameOf(interpreter.file)} in this workspace. A test is a .br ` +
          "file with an *OUT* block, such as the course's. Hunt for bugs needs none.",
      );
    }
    await vscode.commands.executeCommand("vscode.revealTestInExplorer", tests[0]);
    await executeOn(interpreter, new vscode.TestRunRequest(tests));
    // VS Code shows the results, whose heading names the interpreter, only of a run that it began.
    await vscode.commands.executeCommand("testing.showMostRecentOutput");
  }

  return [
    controller,
    tree,
    command("blessTests", blessTests),
    command("testInterpreter", testInterpreter),
    command("chooseInterpreter", () => chooseInterpreter()),
    vscode.workspace.onDidGrantWorkspaceTrust(addStudentProfile),
  ];
}
