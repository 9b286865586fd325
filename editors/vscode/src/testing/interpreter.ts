// The student's own interpreter, for the second run profile.
import * as path from "node:path";
import * as vscode from "vscode";
import { SettingError, setting } from "../editor";
import { isFile, resolvePath } from "../programs";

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

/** The flags that send the test at `uri` through the student's interpreter. */
export async function interpreterFlags(uri?: vscode.Uri): Promise<string[] | undefined> {
  const folder = uri && vscode.workspace.getWorkspaceFolder(uri);
  const chosen = setting("test.interpreter", uri) || (await chooseInterpreter(folder));
  if (!chosen) {
    return undefined;
  }
  const interpreter = resolvePath(chosen, folder);
  if (!isFile(interpreter)) {
    const message = `There is no ${interpreter}, which brewin.test.interpreter names.`;
    throw new SettingError(message, "test.interpreter");
  }
  // A bare name is looked up on PATH.
  const python = setting("test.python", uri);
  const program = /[\\/]/.test(python) ? resolvePath(python, folder) : python;
  return [`--against=${interpreter}`, ...(program ? [`--python=${program}`] : [])];
}
