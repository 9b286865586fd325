// Runs `brewin trace` on a text.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import * as fs from "node:fs/promises";
import * as os from "node:os";
import * as path from "node:path";
import { text as readAll } from "node:stream/consumers";
import type * as vscode from "vscode";
import { setting } from "../editor";

/** All that decides a run's steps. */
export interface Subject {
  text: string;
  language: string;
  edition?: string | null;
  dialect?: string | null;
  /** Goes before the `*IN*` block. */
  input?: string[];
  /** Counts only if there is no such block. */
  typed?: string;
  skip?: number;
}

function flagsFor(uri: vscode.Uri, { language, edition, dialect, input, skip }: Subject): string[] {
  return [
    `--lang=${language}`,
    `--display-name=${path.basename(uri.fsPath)}`,
    dialect ? `--dialect=${dialect}` : `--default-dialect=${setting("dialect")}`,
    edition ? `--edition=${edition}` : `--default-edition=${setting("edition")}`,
    `--max-call-depth=${setting("run.maxCallDepth")}`,
    `--skip=${skip ?? 0}`,
    ...(input ? ["--input=-"] : []),
  ];
}

/** The first error, and its place. */
function refusalIn(report: string): string {
  const lines = report.split("\n");
  const message = lines.find((line) => line.trim() && !line.startsWith("note:"));
  const place = /^\s*--> .*:(\d+):\d+$/m.exec(report)?.[1];
  return `${place ? `Line ${place}: ` : ""}${message ?? "brewin trace gave no answer."}`;
}

/** Resolves to the page or the JSON. A run that fails has steps too; a refused one throws. */
export async function record(
  program: string,
  uri: vscode.Uri,
  subject: Subject,
  format: "html" | "json",
  signal: AbortSignal,
): Promise<string> {
  const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "brewin-"));
  try {
    const [copy, home] = [path.join(scratch, "program"), path.dirname(uri.fsPath)];
    await fs.writeFile(copy, subject.text);
    const flags = [`--format=${format}`, "--output=-", ...flagsFor(uri, subject)];
    // The folder may name the edition and the dialect.
    const cwd = path.isAbsolute(home) && existsSync(home) ? home : os.tmpdir();
    const child = spawn(program, ["trace", ...flags, copy], { cwd, signal });
    // A program need not read all its input.
    child.stdin.on("error", () => undefined);
    child.stdin.end(subject.input?.map((line) => `${line}\n`).join("") ?? subject.typed ?? "");
    const ending = once(child, "close");
    const [output, report] = await Promise.all([
      readAll(child.stdout),
      readAll(child.stderr),
      ending,
    ]);
    if (!output) {
      throw new Error(refusalIn(report));
    }
    return output;
  } finally {
    await fs.rm(scratch, { recursive: true, force: true });
  }
}
