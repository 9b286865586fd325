// Runs `brewin test` and `brewin hunt`, and reads their reports.
import { execFile } from "node:child_process";
import type * as vscode from "vscode";
import { setting } from "../editor";

/** Few enough for results to show as they come. */
export const FEW_FILES = 16;
/** What a command line has room for, besides the flags. */
const MOST_CHARACTERS = process.platform === "win32" ? 28_000 : 200_000;

/** A call in the student's own Python. */
export interface Frame {
  file: string;
  line: number;
  function: string;
}

export interface TestResult {
  file: string;
  status: "passed" | "failed" | "no-expectation" | "blessed" | "error";
  message: string | null;
  line: number | null;
  expected: string | null;
  actual: string | null;
  detail: string | null;
  /** Innermost last. A program that `brewin.server.path` names may be too old to give it. */
  frames?: Frame[];
  durationMs: number;
  needsInput: boolean;
}

export function* batches(tests: vscode.TestItem[], most: number): Generator<vscode.TestItem[]> {
  let [batch, characters] = [[] as vscode.TestItem[], 0];
  for (const test of tests) {
    const length = test.id.length + 3;
    if (batch.length >= most || characters + length > MOST_CHARACTERS) {
      yield batch;
      [batch, characters] = [[], 0];
    }
    batch.push(test);
    characters += length;
  }
  if (batch.length > 0) {
    yield batch;
  }
}

export function readReport<Report>(
  program: string,
  subcommand: "test" | "hunt",
  words: string[],
  token?: vscode.CancellationToken,
): Promise<Report> {
  const dialect = `--default-dialect=${setting("dialect")}`;
  const edition = `--default-edition=${setting("edition")}`;
  const args = [subcommand, "--format=json", dialect, edition, ...words];
  return new Promise((resolve, reject) => {
    const options = { maxBuffer: Infinity, windowsHide: true };
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      cancellation?.dispose();
      // A failed test also sets the exit code, so only the lack of a report is an error.
      try {
        resolve(JSON.parse(stdout) as Report);
      } catch {
        const silence = error?.message ?? `brewin ${subcommand} gave no report`;
        reject(new Error(stderr.trim() || silence));
      }
    });
    // As after Ctrl+C, a hunt still reports what it has found.
    const cancellation = token?.onCancellationRequested(() => child.kill("SIGINT"));
  });
}

export async function runTests(
  program: string,
  flags: string[],
  files: string[],
  token?: vscode.CancellationToken,
): Promise<TestResult[]> {
  const words = [...flags, "--", ...files];
  return (await readReport<{ tests: TestResult[] }>(program, "test", words, token)).tests;
}
