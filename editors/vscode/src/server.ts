// The language client: starting and stopping it, and our own requests.
import * as vscode from "vscode";
import { LanguageClient, type Range, State, type TextEdit } from "vscode-languageclient/node";
import { LANGUAGES, command, messageOf, showError } from "./editor";
import type { Programs } from "./programs";

export interface FileInfo {
  language: string;
  edition: string | null;
  /** Also null if the edition is not supported. */
  dialect: string | null;
  isTest: boolean;
  /** The lines of the `*IN*` block, if there is one. */
  input?: string[];
  editionFrom?: string;
  assumption?: string | null;
  editions?: { edition: string; dialects: string[] }[];
}

interface Answers {
  "brewin/fileInfo": FileInfo;
  "brewin/syntaxTree": { text: string; ranges: Range[] };
  "brewin/toggleComment": TextEdit[];
  "textDocument/codeAction": {
    edit?: { changes?: Record<string, TextEdit[]>; documentChanges?: { edits: TextEdit[] }[] };
  }[];
}

function allSettings(): unknown {
  return vscode.workspace.getConfiguration().get("brewin");
}

/** The status bar says why nothing changed. A pop-up would come back at every save. */
function noteRefusal<T>(edits: T, token: vscode.CancellationToken): T {
  if (!edits && !token.isCancellationRequested) {
    vscode.window.setStatusBarMessage("$(warning) Not formatted: fix the syntax error first", 5000);
  }
  return edits;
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
          clientCommands: [
            "brewin.runFile",
            "brewin.debugFile",
            "brewin.blessFile",
            "brewin.visualize",
            "brewin.makeTest",
            "brewin.runWithTypedInput",
          ],
        }),
        middleware: {
          provideDocumentFormattingEdits: async (document, options, token, next) =>
            noteRefusal(await next(document, options, token), token),
          provideDocumentRangeFormattingEdits: async (document, range, options, token, next) =>
            noteRefusal(await next(document, range, options, token), token),
        },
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
    more: object = {},
  ): Promise<Answers[M] | undefined> {
    if (!this.client?.isRunning()) {
      return undefined;
    }
    const params = { textDocument: { uri: document.uri.toString() }, ...more };
    try {
      return (await this.client.sendRequest<Answers[M] | null>(method, params)) ?? undefined;
    } catch (error) {
      this.log.appendLine(`${method}: ${messageOf(error)}`);
      return undefined;
    }
  }

  /** The server leaves out the live results of these files. */
  setDebugged(uris: vscode.Uri[]): void {
    if (this.client?.isRunning()) {
      const textDocuments = uris.map((uri) => ({ uri: uri.toString() }));
      void this.client.sendNotification("brewin/debugging", { textDocuments });
    }
  }

  async execute(name: string, document: vscode.TextDocument, ...more: unknown[]): Promise<unknown> {
    if (!this.client?.isRunning()) {
      throw new Error("The Brewin server is not running. Try “Brewin: Restart Server”.");
    }
    return this.client.sendRequest("workspace/executeCommand", {
      command: `brewin.${name}`,
      arguments: [document.uri.toString(), ...more],
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
