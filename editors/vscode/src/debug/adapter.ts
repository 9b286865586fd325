// Runs `brewin dap` for one session. VS Code could start it, but would discard its log, and would
// restart a session with the text that the first launch had.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import * as vscode from "vscode";
import { StreamMessageReader, StreamMessageWriter } from "vscode-languageclient/node";
import type { Response } from "./launchError";

interface Message {
  type: "request" | "response" | "event";
  seq: number;
  command?: string;
  request_seq?: number;
  arguments?: object;
}

/** How long the adapter has to end by itself. */
const GRACE_MS = 2000;

export class Adapter implements vscode.DebugAdapter {
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly writer: StreamMessageWriter;
  private readonly unanswered = new Map<number, Message>();
  /** Why the process is gone, if it failed. */
  private failure: string | undefined;
  private isDisposed = false;
  private readonly sent = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  readonly onDidSendMessage = this.sent.event;

  /** `launchFields` gives what the launch takes from the editor at that moment. */
  constructor(
    program: string,
    private readonly launchFields: () => object,
    log: (text: string) => void,
    inspect: (response: Response) => void,
  ) {
    this.process = spawn(program, ["dap"]);
    this.writer = new StreamMessageWriter(this.process.stdin);
    new StreamMessageReader(this.process.stdout).listen((read) => {
      const message = read as unknown as Message;
      this.unanswered.delete(message.request_seq ?? -1);
      inspect(message);
      this.sent.fire(message);
    });
    this.process.stderr.setEncoding("utf8").on("data", log);
    this.process.on("error", (error) => this.fail(`${program} cannot run: ${error.message}`));
    this.process.on("close", (code, signal) => {
      if (code !== 0) {
        this.fail(`The debugger ended unexpectedly (${signal ?? `exit code ${code}`}).`);
      }
    });
  }

  handleMessage(given: vscode.DebugProtocolMessage): void {
    const message = { ...given } as Message;
    if (this.failure) {
      this.refuse(message);
      return;
    }
    if (message.command === "launch") {
      message.arguments = { ...this.launchFields(), ...message.arguments };
    }
    this.unanswered.set(message.seq, message);
    // A write fails only when the process is gone, which is reported above.
    this.writer.write(message as never).catch(() => undefined);
  }

  private refuse({ seq, command }: Message): void {
    const response = { type: "response", request_seq: seq, command };
    this.sent.fire({ ...response, success: command === "disconnect", message: this.failure });
  }

  private fail(reason: string): void {
    if (this.failure || this.isDisposed) {
      return;
    }
    this.failure = reason;
    this.unanswered.forEach((request) => this.refuse(request));
    const body = { category: "stderr", output: `${reason}\n` };
    this.sent.fire({ type: "event", event: "output", body });
    this.sent.fire({ type: "event", event: "terminated" });
  }

  dispose(): void {
    this.isDisposed = true;
    this.process.stdin.end();
    setTimeout(() => this.process.kill(), GRACE_MS).unref();
    this.sent.dispose();
  }
}
