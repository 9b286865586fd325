// Lets the user type `brewin` in VS Code's terminal.
import * as path from "node:path";
import type * as vscode from "vscode";
import type { Programs } from "./programs";
import type { Server } from "./server";

export function registerTerminalPath(
  variables: vscode.EnvironmentVariableCollection,
  programs: Programs,
  server: Server,
): vscode.Disposable {
  variables.description = "Adds the brewin command";
  return server.onDidStart(() => {
    // Last on PATH, since the folder may also hold a `python` that must not hide the user's.
    const addition = path.delimiter + path.dirname(programs.find("brewin-ls"));
    // A login shell may reset PATH, so the shell integration adds it again.
    const when = { applyAtProcessCreation: true, applyAtShellIntegration: true };
    variables.append("PATH", addition, when);
  });
}
