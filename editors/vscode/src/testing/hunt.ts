// Starts `brewin hunt`, and runs its findings again on the interpreter that they are about.
import * as path from "node:path";
import * as vscode from "vscode";
import { command, messageOf, setting, showError, withoutLinks } from "../editor";
import type { Programs } from "../programs";
import type { Claims } from "./claims";
import { type Finding, FindingTree } from "./findings";
import { type Interpreter, interpreterAt, nameOf, targetInterpreter } from "./interpreter";
import { failureMessages, report, write } from "./results";
import { readReport, runTests } from "./runner";
import { saveInterpreter, saveTests } from "./save";
import { filesUnder } from "./tree";

interface HuntReport {
  programs: number;
  interrupted: boolean;
  findings: Finding[];
}

interface Step {
  message: string;
  increment: number;
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

function summaryOf({ programs, findings, interrupted }: HuntReport, name: string): string {
  const disputed = findings.filter((finding) => finding.disputed).length;
  const sure = findings.length - disputed;
  const found = sure > 0 ? `${counted(sure, "finding")} in ${name}` : `Nothing found in ${name}`;
  const apart = disputed > 0 ? `, besides ${disputed} disputed` : "";
  const tried = `The hunt ${interrupted ? "was stopped after" : "tried"}`;
  return `${found}${apart}. ${tried} ${counted(programs, "program")}.`;
}

function showFinding(run: vscode.TestRun, test: vscode.TestItem, finding: Finding, name: string) {
  const { title, rule, expected, actual, dispute, detail } = finding;
  const doubt = dispute ? `Disputed: ${dispute}\n` : "";
  const results = `The right result:\n${expected}\nOn ${name}:\n${actual}`;
  write(run, `${title}\n${rule}\n${doubt}${results}\n${detail ?? ""}`, test);
  if (finding.disputed) {
    run.skipped(test);
  } else {
    run.failed(test, failureMessages(test, `On ${name}, this rule is broken: ${rule}`, finding));
  }
}

/** Counts the seconds of a hunt's budget, until it is disposed. */
function countSeconds(progress: vscode.Progress<Step>, budget: number): vscode.Disposable {
  let seconds = 0;
  const timer = setInterval(() => {
    seconds += 1;
    const message = seconds <= budget ? `${seconds} of ${budget} s` : "finishing";
    progress.report({ message, increment: 100 / budget });
  }, 1000);
  return new vscode.Disposable(() => clearInterval(timer));
}

export function registerHunt(
  programs: Programs,
  memory: vscode.Memento,
  claims: Claims,
): vscode.Disposable[] {
  const controller = vscode.tests.createTestController("brewin.hunt", "Brewin hunt");
  const tree = new FindingTree(controller, memory, claims);
  const hunted = new Set<string>();

  async function search(
    interpreter: Interpreter,
    progress: vscode.Progress<Step>,
    token: vscode.CancellationToken,
  ) {
    await saveInterpreter(interpreter);
    const { file, flags } = interpreter;
    const budget = setting("hunt.budget", vscode.Uri.file(file));
    const out = `--out=${path.join(path.dirname(file), "findings")}`;
    const words = [`--budget=${budget}`, out, ...flags, "--", file];
    const clock = countSeconds(progress, budget);
    try {
      return await readReport<HuntReport>(programs.find("brewin"), "hunt", words, token);
    } catch (error) {
      // On Windows, a program that is stopped has no time to report.
      if (token.isCancellationRequested) {
        return undefined;
      }
      throw error;
    } finally {
      clock.dispose();
    }
  }

  async function show(file: string, found: HuntReport): Promise<void> {
    const name = nameOf(file);
    const summary = summaryOf(found, name);
    void vscode.window.showInformationMessage(withoutLinks(summary));
    // A hunt that was cut short says nothing against the earlier findings.
    if (found.interrupted && found.findings.length === 0) {
      return;
    }
    const items = tree.set(file, found.findings);
    const [first] = items.values();
    if (!first) {
      return;
    }
    const request = new vscode.TestRunRequest([...items.values()]);
    const run = controller.createTestRun(request, `Hunt in ${name}`);
    // The output shows its end, which should be about the finding that opens.
    for (const finding of [...found.findings].reverse()) {
      const test = items.get(finding.file);
      if (test) {
        showFinding(run, test, finding, name);
      }
    }
    write(run, summary);
    run.end();
    await vscode.commands.executeCommand("vscode.revealTestInExplorer", first);
    await vscode.commands.executeCommand("testing.showMostRecentOutput");
    // The row is selected now, so a click on it would not open it.
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    await vscode.window.showTextDocument(vscode.Uri.file(first.id), beside);
  }

  async function hunt(target?: unknown): Promise<void> {
    const interpreter = await targetInterpreter(target);
    if (!interpreter) {
      return;
    }
    const { file } = interpreter;
    if (hunted.has(file)) {
      throw new Error(`A hunt in ${nameOf(file)} is running already.`);
    }
    hunted.add(file);
    try {
      const title = withoutLinks(`Hunting for bugs in ${nameOf(file)}`);
      const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
      const found = await vscode.window.withProgress(options, (progress, token) =>
        search(interpreter, progress, token),
      );
      if (found) {
        await show(file, found);
      }
    } finally {
      hunted.delete(file);
    }
  }

  async function rerun(
    run: vscode.TestRun,
    file: string,
    tests: vscode.TestItem[],
    token: vscode.CancellationToken,
  ): Promise<void> {
    const interpreter = interpreterAt(file);
    await Promise.all([saveTests(tests), saveInterpreter(interpreter)]);
    tests.forEach((test) => run.started(test));
    const flags = [`--against=${file}`, ...interpreter.flags];
    const files = tests.map((test) => test.id);
    const results = await runTests(programs.find("brewin"), flags, files, token);
    for (const test of tests) {
      const result = results.find((each) => each.file === test.id);
      const finding = tree.find(file, test.id);
      if (!result || !finding) {
        run.skipped(test);
      } else if (finding.disputed && result.status === "failed") {
        write(run, `${test.label} (disputed): On ${nameOf(file)}: ${result.message ?? ""}`, test);
        run.skipped(test);
      } else {
        report(run, test, result, interpreter);
        write(run, `The rule: ${finding.rule}`, test);
      }
    }
  }

  async function execute(request: vscode.TestRunRequest, token: vscode.CancellationToken) {
    const wanted = filesUnder(request.include ?? tree.interpreters, request.exclude);
    for (const top of tree.interpreters) {
      const tests = filesUnder([top]).filter((test) => wanted.includes(test));
      if (tests.length === 0) {
        continue;
      }
      const run = controller.createTestRun(request, `Findings on ${nameOf(top.id)}`);
      try {
        await rerun(run, top.id, tests, token);
      } catch (error) {
        if (!token.isCancellationRequested) {
          showError(error);
          tests.forEach((test) => run.errored(test, new vscode.TestMessage(messageOf(error))));
        }
      } finally {
        run.end();
      }
      if (token.isCancellationRequested) {
        return;
      }
    }
  }

  const addProfile = () =>
    controller.createRunProfile("My interpreter", vscode.TestRunProfileKind.Run, execute, true);
  if (vscode.workspace.isTrusted) {
    addProfile();
  }
  const deletions = vscode.workspace.createFileSystemWatcher("**", true, true, false);
  return [
    controller,
    deletions,
    deletions.onDidDelete(() => tree.dropDeleted()),
    command("hunt", hunt),
    vscode.workspace.onDidGrantWorkspaceTrust(addProfile),
  ];
}
