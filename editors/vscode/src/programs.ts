// Finds `brewin` and `brewin-ls`.
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { SettingError, setting } from "./editor";
import { pythonFolders } from "./pythonFolders";

const SUFFIX = process.platform === "win32" ? ".exe" : "";

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A path from a setting. Only a trusted workspace lends its folder to a relative one. */
export function resolvePath(text: string, folder = vscode.workspace.workspaceFolders?.[0]): string {
  const base = folder && vscode.workspace.isTrusted ? folder.uri.fsPath : os.homedir();
  const expanded = text
    .replace(/^~(?=$|[\\/])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, () => base);
  return path.resolve(base, expanded);
}

export class Programs {
  constructor(private readonly bundled: string) {}

  find(name: "brewin" | "brewin-ls"): string {
    const chosen = setting("server.path").trim();
    if (chosen) {
      return chosenProgram(resolvePath(chosen), name);
    }
    const bundled = path.join(this.bundled, name + SUFFIX);
    if (isFile(bundled)) {
      keepExecutable(bundled);
      return bundled;
    }
    // An editor started from the desktop often lacks the shell's PATH, and with it Cargo's folder.
    const cargo = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"), "bin");
    const found = [...(process.env.PATH ?? "").split(path.delimiter), cargo, ...pythonFolders()]
      .filter((folder) => path.isAbsolute(folder))
      .map((folder) => path.join(folder, name + SUFFIX))
      .find(isFile);
    if (!found) {
      throw new SettingError(
        `${name} is neither in the extension nor on PATH. Install the .vsix for this platform, ` +
          "install the wheel with pip, run `cargo xtask install` in the brewin checkout, " +
          "or set brewin.server.path.",
        "server.path",
      );
    }
    return found;
  }
}

function chosenProgram(chosen: string, name: string): string {
  const program = path.join(isFile(chosen) ? path.dirname(chosen) : chosen, name + SUFFIX);
  if (!isFile(program)) {
    throw new SettingError(
      `There is no ${program}. Set brewin.server.path to the folder that holds brewin and ` +
        "brewin-ls, or clear it to use the extension's own.",
      "server.path",
    );
  }
  return program;
}

/** Some ways of copying an extension drop the permission. */
function keepExecutable(program: string): void {
  try {
    fs.accessSync(program, fs.constants.X_OK);
  } catch {
    fs.chmodSync(program, 0o755);
  }
}
