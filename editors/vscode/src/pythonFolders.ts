// Where pip and pipx put programs. Those folders are often not on PATH.
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const SCRIPTS = process.platform === "win32" ? "Scripts" : "bin";

function foldersIn(parent: string): string[] {
  try {
    return fs.readdirSync(parent).map((name) => path.join(parent, name));
  } catch {
    return [];
  }
}

export function pythonFolders(): string[] {
  const { VIRTUAL_ENV, CONDA_PREFIX, PYTHONUSERBASE, PIPX_BIN_DIR, APPDATA } = process.env;
  const home = os.homedir();
  // An untrusted workspace must not supply the programs.
  const projects = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  const prefixes = [
    ...projects.flatMap(({ uri }) => [".venv", "venv", "env"].map((it) => path.join(uri.fsPath, it))),
    VIRTUAL_ENV,
    CONDA_PREFIX,
    PYTHONUSERBASE,
    ...foldersIn(path.join(home, "Library", "Python")),
    ...(APPDATA ? foldersIn(path.join(APPDATA, "Python")) : []),
  ];
  return [
    ...prefixes.flatMap((prefix) => (prefix ? path.join(prefix, SCRIPTS) : [])),
    ...(PIPX_BIN_DIR ? [PIPX_BIN_DIR] : []),
    path.join(home, ".local", "bin"),
  ];
}
