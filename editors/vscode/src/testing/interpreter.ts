// The student's own interpreter: which file it is, and which Python runs it.
import * as path from "node:path";
import * as vscode from "vscode";
import { SettingError, setting } from "../editor";
import { isFile, resolvePath } from "../programs";

export const INTERPRETERS = "**/interpreterv*.py";

export interface Interpreter {
  file: string;
  /** For `brewin test` and `brewin hunt`, which each name the file in their own way. */
  flags: string[];
}

function requireTrust(): void {
  if (!vscode.workspace.isTrusted) {
    throw new Error("This runs the workspace's Python code, so trust the workspace first.");
  }
}

/** Asks for the file and remembers it. Resolves to `undefined` if the user gives up. */
export async function chooseInterpreter(
  folder = vscode.workspace.workspaceFolders?.[0],
): Promise<string | undefined> {
  const found = await vscode.workspace.findFiles("**/interpreter*.py", "**/site-packages/**", 50);
  const choices = found
    .map((uri) => ({ label: vscode.workspace.asRelativePath(uri), uri }))
    .sort((a, b) => a.label.localeCompare(b.label));
  const choice = await vscode.window.showQuickPick<{ label: string; uri?: vscode.Uri }>(
    [...choices, { label: "Another file…" }],
    { placeHolder: "The Python file that defines your Interpreter class" },
  );
  const filters = { Python: ["py"] };
  const uri = choice && (choice.uri ?? (await vscode.window.showOpenDialog({ filters }))?.[0]);
  if (!uri) {
    return undefined;
  }
  const stored = folder ? path.relative(folder.uri.fsPath, uri.fsPath) : uri.fsPath;
  const { WorkspaceFolder, Global } = vscode.ConfigurationTarget;
  const settings = vscode.workspace.getConfiguration("brewin", folder);
  await settings.update("test.interpreter", stored, folder ? WorkspaceFolder : Global);
  return stored;
}

/** How results name it. */
export function nameOf(file: string): string {
  return vscode.workspace.asRelativePath(file);
}

/** Every way to the workspace's own Python code leads through here. */
export function interpreterAt(file: string): Interpreter {
  requireTrust();
  const uri = vscode.Uri.file(file);
  // A bare name is looked up on PATH.
  const python = setting("test.python", uri);
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  const program = /[\\/]/.test(python) ? resolvePath(python, folder) : python;
  return { file, flags: program ? [`--python=${program}`] : [] };
}

/** The one that the settings name for the file at `uri`. If they name none, the user is asked. */
export async function chosenInterpreter(uri?: vscode.Uri): Promise<Interpreter | undefined> {
  requireTrust();
  const folder = uri && vscode.workspace.getWorkspaceFolder(uri);
  const chosen = setting("test.interpreter", uri) || (await chooseInterpreter(folder));
  if (!chosen) {
    return undefined;
  }
  const file = resolvePath(chosen, folder);
  if (!isFile(file)) {
    const message = `There is no ${file}, which brewin.test.interpreter names.`;
    throw new SettingError(message, "test.interpreter");
  }
  return interpreterAt(file);
}

/** A lens passes its file. The palette means the interpreter in the editor, else the chosen one. */
export async function targetInterpreter(target?: unknown): Promise<Interpreter | undefined> {
  if (target instanceof vscode.Uri) {
    return interpreterAt(target.fsPath);
  }
  const active = vscode.window.activeTextEditor?.document;
  if (active && vscode.languages.match({ scheme: "file", pattern: INTERPRETERS }, active)) {
    return interpreterAt(active.uri.fsPath);
  }
  return chosenInterpreter(active?.uri.scheme === "file" ? active.uri : undefined);
}

/** Not so a test of another project than the interpreter's name gives, or a disputed finding. */
export function isMeantFor({ file }: Interpreter, test: string): boolean {
  if (/[\\/]disputed[\\/]v\d[\\/]/.test(test)) {
    return false;
  }
  const own = /^interpreter(v\d)/i.exec(path.basename(file))?.[1];
  const project = /[\\/](v\d)[\\/](?:tests|fails)[\\/]/i.exec(test)?.[1];
  return !own || !project || own.toLowerCase() === project.toLowerCase();
}
