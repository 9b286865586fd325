// Shows what became of a test. Every result says whose interpreter it is from.
import * as vscode from "vscode";
import { type Interpreter, nameOf } from "./interpreter";
import type { Frame, TestResult } from "./runner";

export function ownerOf(interpreter: Interpreter | undefined): string {
  return interpreter ? nameOf(interpreter.file) : "Brewin's own interpreter";
}

export function write(run: vscode.TestRun, text: string, test?: vscode.TestItem): void {
  run.appendOutput(`${text.trimEnd()}\n`.replaceAll("\n", "\r\n"), undefined, test);
}

/** A diff in the test, and if the student's code stopped somewhere, a message on that line. */
export function failureMessages(
  test: vscode.TestItem,
  text: string,
  failure: { expected: string | null; actual: string | null; frames?: Frame[] },
  line: number | null = null,
): [vscode.TestMessage, ...vscode.TestMessage[]] {
  const { expected, actual } = failure;
  const message =
    expected !== null && actual !== null
      ? vscode.TestMessage.diff(text, expected, actual)
      : new vscode.TestMessage(text);
  const start = line === null ? test.range : new vscode.Position(line - 1, 0);
  message.location = test.uri && start && new vscode.Location(test.uri, start);
  const frame = failure.frames?.at(-1);
  if (!frame) {
    return [message];
  }
  const stop = new vscode.TestMessage(`${test.label}: the run ended here. ${text}`);
  const place = new vscode.Position(frame.line - 1, 0);
  stop.location = new vscode.Location(vscode.Uri.file(frame.file), place);
  // A click on the test opens the last.
  return [stop, message];
}

export function report(
  run: vscode.TestRun,
  test: vscode.TestItem,
  result: TestResult,
  interpreter: Interpreter | undefined,
): void {
  const owner = ownerOf(interpreter);
  if (result.status === "passed" || result.status === "blessed") {
    const note = result.message ? `; ${result.message}` : "";
    write(run, `${test.label}: passed on ${owner}${note}\n${result.actual ?? ""}`, test);
    run.passed(test, result.durationMs);
    return;
  }
  const text = `On ${owner}: ${result.message ?? result.status}`;
  const messages = failureMessages(test, text, result, result.line);
  // Blessing writes our result, so it is no answer to a student's differing one.
  if (!interpreter && result.status !== "error") {
    messages[0].contextValue = "brewin.blessable";
  }
  write(run, `${test.label}: ${text}\n${result.detail ?? ""}`, test);
  run[result.status === "failed" ? "failed" : "errored"](test, messages, result.durationMs);
}
