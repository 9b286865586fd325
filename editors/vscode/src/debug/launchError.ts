// A launch that fails on a syntax error. VS Code would send the user to launch.json.
import type * as vscode from "vscode";
import { showError } from "../editor";
import { goTo } from "../run/command";

export interface Response {
  command?: string;
  success?: boolean;
  message?: string;
  body?: { error?: { showUser?: boolean } };
}

/** Goes to the error instead, if the response is about a place in the program. */
export function showLaunchError(response: Response, uri: vscode.Uri): void {
  const error = response.command === "launch" && !response.success && response.body?.error;
  const [, line, column, problem] = /:(\d+):(\d+): (.*)/s.exec(response.message ?? "") ?? [];
  if (error && problem) {
    error.showUser = false;
    showError(`Fix line ${line} before you debug: ${problem}`);
    goTo({ uri, line: Number(line) - 1, column: Number(column) - 1 }).catch(showError);
  }
}
