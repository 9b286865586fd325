// The language client: starting and stopping it, and our own requests.
import * as vscode from "vscode";
import { LanguageClient, type Range, State } from "vscode-languageclient/node";
import { LANGUAGES, command, messageOf, showError, targetDocument } from "./editor";
import type { Programs } from "./programs";

interface Answers {
  "brewin/fileInfo": { language: string; dialect: string | null; isTest: boolean };
  "brewin/syntaxTree": { text: string; ranges: Range[] };
}

function allSettings(): unknown {
  return vscode.workspace.getConfiguration().get("brewin");
}

export class Server implements vscode.Disposable {
  private client: LanguageClient | undefined;
  /** Restarts wait for one another. */
  private queue = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("Brewin");
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.log,
    this.started,
    command("restartServer", () => this.restart()),
    command("showLog", () => this.log.show()),
    command("blessFile", async (target) => this.execute("bless", await targetDocument(target))),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("brewin.server.path")) {
        void this.restart();
      } else if (change.affectsConfiguration("brewin") && this.client?.isRunning()) {
        const settings = { brewin: allSettings() };
        void this.client.sendNotification("workspace/didChangeConfiguration", { settings });
      }
    }),
  );

  constructor(private readonly programs: Programs) {}

  restart(): Promise<void> {
    this.queue = this.queue
      .then(() => this.stop())
      .then(() => this.start())
      .catch(showError);
    return this.queue;
  }

  private async start(): Promise<void> {
    const program = this.programs.find("brewin-ls");
    this.log.appendLine(`Starting ${program}`);
    const client = new LanguageClient(
      "brewin",
      "Brewin",
      { command: program, args: ["--stdio"] },
      {
        documentSelector: LANGUAGES.map((language) => ({ language })),
        outputChannel: this.log,
        initializationOptions: () => ({
          settings: allSettings(),
          clientCommands: ["brewin.runFile", "brewin.debugFile"],
        }),
      },
    );
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        this.started.fire();
      }
    });
    this.client = client;
    await client.start();
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that hangs is killed by the client library, and must not block the next one.
    await client?.dispose().catch((error: unknown) => this.log.appendLine(messageOf(error)));
  }

  /** Answers `undefined` while the server is down, or when an edit overtakes the request. */
  async ask<M extends keyof Answers>(
    method: M,
    document: vscode.TextDocument,
  ): Promise<Answers[M] | undefined> {
    if (!this.client?.isRunning()) {
      return undefined;
    }
    const textDocument = { uri: document.uri.toString() };
    try {
      return (
        (await this.client.sendRequest<Answers[M] | null>(method, { textDocument })) ?? undefined
      );
    } catch (error) {
      this.log.appendLine(`${method}: ${messageOf(error)}`);
      return undefined;
    }
  }

  async execute(name: string, document: vscode.TextDocument, ...more: string[]): Promise<void> {
    if (!this.client?.isRunning()) {
      throw new Error("The Brewin server is not running. Try “Brewin: Restart Server”.");
    }
    await this.client.sendRequest("workspace/executeCommand", {
      command: `brewin.${name}`,
      arguments: [document.uri.toString(), ...more],
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
