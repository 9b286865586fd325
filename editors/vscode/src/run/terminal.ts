// The terminal that programs run in. VS Code's own would close when the program ends, and a task
// would save every open file and expand `${…}` in paths.
import { type ChildProcess, spawn } from "node:child_process";
import * as vscode from "vscode";
import { LineEditor } from "./lineEditor";

/** An extension's terminal cannot push back, so an endless printer is slowed to what it can draw. */
const CHARACTERS_PER_MILLISECOND = 500;
const CLEAR = "\x1b[0m\x1b[H\x1b[2J\x1b[3J";

export interface Job {
  title: string;
  program: string;
  args: string[];
  cwd: string;
  /** All of the input. Without it the user types. */
  input: string[] | undefined;
}

export class RunTerminal implements vscode.Pseudoterminal {
  private readonly written = new vscode.EventEmitter<string>();
  readonly onDidWrite = this.written.event;
  private readonly opening = new vscode.EventEmitter<void>();
  /** What is written before this is lost. */
  private readonly opened = new Promise((resolve) => this.opening.event(resolve));
  private running: { child: ChildProcess; keys: LineEditor } | undefined;
  private isMidLine = false;
  isClosed = false;
  readonly view = vscode.window.createTerminal({
    name: "Brewin",
    pty: this,
    iconPath: new vscode.ThemeIcon("play"),
    isTransient: true,
  });

  open(): void {
    this.opening.fire();
  }

  close(): void {
    this.isClosed = true;
    this.opening.fire();
    this.abandon();
  }

  handleInput(keys: string): void {
    this.running?.keys.type(keys);
  }

  /** Replaces the run in progress. Resolves to the typed lines if the program ends by itself. */
  async run(job: Job): Promise<string[]> {
    this.view.show();
    await this.opened;
    if (this.isClosed) {
      return [];
    }
    this.abandon();
    this.written.fire(CLEAR);
    this.isMidLine = false;
    this.remark(job.title);

    const env = { ...process.env, CLICOLOR_FORCE: "1" };
    const child = spawn(job.program, job.args, { cwd: job.cwd, env, windowsHide: true });
    const isShown = () => this.running?.child === child;
    let typed = "";
    const keys = new LineEditor({
      echo: (text) => this.write(text),
      send: (text) => {
        if (child.stdin.writable) {
          typed += text;
          child.stdin.write(text);
        }
      },
      endInput: () => child.stdin.end(),
      interrupt: () => {
        this.abandon();
        this.remark("Stopped.");
      },
    });
    this.running = { child, keys };
    // Typing to a program that no longer reads is harmless.
    child.stdin.on("error", () => undefined);
    if (job.input) {
      child.stdin.end(job.input.map((line) => `${line}\n`).join(""));
    }
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      if (isShown()) {
        this.write(text);
        child.stdout.pause();
        setTimeout(() => child.stdout.resume(), text.length / CHARACTERS_PER_MILLISECOND);
      }
    });
    // An error ends the run; held back, it cannot overtake the output before it.
    let errors = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => (errors += text));
    child.on("error", (error) => (errors += error.message));

    const status = await new Promise<number | null>((resolve) => child.on("close", resolve));
    if (!isShown()) {
      return [];
    }
    this.running = undefined;
    this.writeLines(errors);
    this.remark(status === 0 ? "Finished." : `Failed with exit code ${status ?? "none"}.`);
    return typed ? typed.replace(/\n$/, "").split("\n") : [];
  }

  private abandon(): void {
    this.running?.child.kill();
    this.running = undefined;
  }

  private write(text: string): void {
    if (text) {
      this.isMidLine = !text.endsWith("\n");
      this.written.fire(text.replace(/\r?\n/g, "\r\n"));
    }
  }

  private writeLines(text: string): void {
    this.write(this.isMidLine ? `\n${text}` : text);
  }

  /** A faint line of our own. */
  private remark(text: string): void {
    this.writeLines(`\x1b[0;2m${text}\x1b[0m\n`);
  }
}
