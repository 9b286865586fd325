// Bless, asking for the input that the run lacks.
import * as vscode from "vscode";
import { ResponseError } from "vscode-languageclient/node";
import { command, targetDocument, withoutLinks } from "./editor";
import type { Server } from "./server";

const EDIT_PATIENCE_MS = 10_000;

interface NeedsInput {
  line: number;
  /** The lines that the run has taken so far. */
  input: string[];
  /** The last line of output, which is often a prompt. */
  printed: string | null;
  /** What was wrong with the line that was typed last. */
  problem: string | null;
}

function neededInput(error: unknown): NeedsInput | undefined {
  const data: unknown = error instanceof ResponseError ? error.data : undefined;
  return (data as { needsInput?: NeedsInput } | undefined)?.needsInput;
}

function askFor({ line, input, printed, problem }: NeedsInput): Thenable<string | undefined> {
  const lead = problem ? `Try again: ${problem}. ` : printed ? `It printed “${printed}”. ` : "";
  return vscode.window.showInputBox({
    title: `Bless: input ${input.length + 1}, which line ${line} reads`,
    prompt: withoutLinks(`${lead}Your answer goes into the *IN* block.`),
    ignoreFocusOut: true,
  });
}

/** The server's edit arrives after its answer. */
function edited(document: vscode.TextDocument, version: number): Promise<void> {
  return new Promise((resolve) => {
    const finish = () => {
      listener.dispose();
      clearTimeout(timer);
      resolve();
    };
    const check = () => document.version > version && finish();
    const listener = vscode.workspace.onDidChangeTextDocument(check);
    const timer = setTimeout(finish, EDIT_PATIENCE_MS);
    check();
  });
}

/** Resolves once the blocks are written, or the user has given up. */
export async function bless(
  server: Server,
  document: vscode.TextDocument,
  input?: string[],
): Promise<void> {
  for (;;) {
    try {
      const { version } = document;
      if (await server.execute("bless", document, { input })) {
        await edited(document, version);
      }
      return;
    } catch (error) {
      const needed = neededInput(error);
      if (!needed) {
        throw error;
      }
      const answer = await askFor(needed);
      if (answer === undefined) {
        return;
      }
      input = [...needed.input, answer];
    }
  }
}

export function registerBless(server: Server): vscode.Disposable[] {
  return [command("blessFile", async (target) => bless(server, await targetDocument(target)))];
}
