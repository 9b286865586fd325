// Tests and interpreters are read from disk.
import * as path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { openDocumentAt } from "../editor";
import type { Interpreter } from "./interpreter";

const SAVE_PATIENCE_MS = 10_000;

/** VS Code saves files before a run too, but does not wait for that to finish. */
async function saveAll(documents: vscode.TextDocument[]): Promise<void> {
  for (const document of documents) {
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

export function saveTests(tests: vscode.TestItem[]): Promise<void> {
  return saveAll(tests.flatMap(({ uri }) => (uri && openDocumentAt(uri)) ?? []));
}

/** Saves the Python files in its folder and below, since it may import them. */
export function saveInterpreter({ file }: Interpreter): Promise<void> {
  const folder = path.dirname(file) + path.sep;
  const isOwn = ({ uri }: vscode.TextDocument) =>
    uri.scheme === "file" && uri.fsPath.startsWith(folder) && uri.fsPath.endsWith(".py");
  return saveAll(vscode.workspace.textDocuments.filter(isOwn));
}
