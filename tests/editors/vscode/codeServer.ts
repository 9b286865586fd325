// A code-server of our own on a loopback port, with the packaged extension installed.
import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export function required(variable: string): string {
  const value = process.env[variable];
  assert(value, `${variable} is not set; run these tests with \`cargo xtask test vscode\``);
  return value;
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

/** The text editor keeps its defaults, so that suggestions and hovers open as they do for users. */
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.editor.enablePreview": false,
  "workbench.reduceMotion": "on",
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "extensions.ignoreRecommendations": true,
  "security.workspace.trust.startupPrompt": "never",
  // Only then is the terminal's text in the page.
  "terminal.integrated.gpuAcceleration": "off",
  "terminal.integrated.localEchoEnabled": "off",
};

export class CodeServer {
  readonly home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "brewin-vscode-")));
  readonly workspace = path.join(this.home, "cs 131");
  private readonly command = [
    required("BREWIN_CODE_SERVER"),
    `--config=${path.join(this.home, "config.yaml")}`,
    `--user-data-dir=${path.join(this.home, "data")}`,
    `--extensions-dir=${path.join(this.home, "extensions")}`,
  ];
  /** It must not find a `brewin` that is installed on this machine. */
  private readonly searchPath = [
    path.join(this.home, "on-path"),
    ...(process.env.PATH ?? "").split(":").filter((dir) => !fs.existsSync(`${dir}/brewin-ls`)),
  ].join(":");
  private readonly env = {
    HOME: this.home,
    SHELL: "/bin/sh",
    EXTENSIONS_GALLERY: "{}",
    PATH: this.searchPath,
    TEST_PATH: this.searchPath,
  };
  private process: ChildProcess | undefined;

  constructor(files: Record<string, string>) {
    writeFiles(this.workspace, files);
    writeFiles(this.home, { "data/User/settings.json": JSON.stringify(SETTINGS) });
    // Extensions get the PATH of a login shell.
    writeFiles(this.home, { ".profile": 'PATH="$TEST_PATH"\n' });
    this.configure({});
    const install = ["--install-extension", required("BREWIN_VSIX")];
    execFileSync(process.execPath, [...this.command, ...install], { env: this.env, stdio: "pipe" });
    // Checked now: once it is active, the extension would mend the permission itself.
    for (const name of ["brewin", "brewin-ls"]) {
      fs.accessSync(path.join(this.bundled, name), fs.constants.X_OK);
    }
  }

  /** The programs inside the installed extension. */
  get bundled(): string {
    const extensions = path.join(this.home, "extensions");
    const own = fs.readdirSync(extensions).find((name) => name.startsWith("brewin.brewin-"));
    assert(own, "the extension was not installed");
    return path.join(extensions, own, "bin");
  }

  /** Replaces the user's settings for this machine, whose file the window watches. */
  configure(settings: object): void {
    writeFiles(this.home, { "data/Machine/settings.json": JSON.stringify(settings) });
  }

  /** Resolves to the address of the workbench. */
  start(isTrusted: boolean): Promise<URL> {
    const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry"];
    flags.push("--disable-update-check", ...(isTrusted ? ["--disable-workspace-trust"] : []));
    const child = spawn(process.execPath, [...this.command, ...flags], {
      env: this.env,
      // A group of its own, so that the extension host and the servers end with it.
      detached: true,
    });
    this.process = child;
    process.once("exit", () => this.kill());
    process.once("SIGINT", () => process.exit(1));
    let log = "";
    return new Promise((resolve, reject) => {
      const listen = (data: Buffer) => {
        log += data.toString();
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(log)?.[1];
        if (address) {
          resolve(new URL(`?folder=${encodeURIComponent(this.workspace)}`, address));
        }
      };
      child.stdout.on("data", listen);
      child.stderr.on("data", listen);
      child.on("exit", () => reject(new Error(`code-server ended:\n${log}`)));
    });
  }

  private kill(): boolean {
    const { pid, exitCode, signalCode } = this.process ?? {};
    return pid !== undefined && exitCode === null && !signalCode && process.kill(-pid, "SIGKILL");
  }

  async stop(): Promise<void> {
    if (this.process && this.kill()) {
      await once(this.process, "exit");
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}
