// Runs `brewin test` and reads its report.
import { execFile } from "node:child_process";
import type * as vscode from "vscode";
import { setting } from "../editor";

/** Few enough for a Windows command line, and for results to show as they come. */
const FILES_AT_ONCE = 16;

export interface TestResult {
  file: string;
  status: "passed" | "failed" | "no-expectation" | "blessed" | "error";
  message: string | null;
  line: number | null;
  expected: string | null;
  actual: string | null;
  durationMs: number;
  needsInput: boolean;
}

export function* batches<T>(items: T[]): Generator<T[]> {
  for (let start = 0; start < items.length; start += FILES_AT_ONCE) {
    yield items.slice(start, start + FILES_AT_ONCE);
  }
}

export function runTests(
  program: string,
  flags: string[],
  files: string[],
  token?: vscode.CancellationToken,
): Promise<TestResult[]> {
  const dialect = `--default-dialect=${setting("dialect")}`;
  const edition = `--default-edition=${setting("edition")}`;
  const args = ["test", "--format=json", dialect, edition, ...flags, "--", ...files];
  return new Promise((resolve, reject) => {
    const options = { maxBuffer: Infinity, windowsHide: true };
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      cancellation?.dispose();
      // A failed test also sets the exit code, so only the lack of a report is an error.
      try {
        resolve((JSON.parse(stdout) as { tests: TestResult[] }).tests);
      } catch {
        reject(new Error(stderr.trim() || (error?.message ?? "brewin test gave no report")));
      }
    });
    const cancellation = token?.onCancellationRequested(() => child.kill());
  });
}
