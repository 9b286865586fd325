// Visualize: keeps the panel on the buffer's run, or on the debugger's while that is paused.
import * as vscode from "vscode";
import { command, debounced, targetDocument } from "../editor";
import type { Programs } from "../programs";
import type { Server } from "../server";
import { Panel, type Wish } from "./panel";
import type { Subject } from "./record";

function documentOf({ configuration }: vscode.DebugSession): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find(({ uri }) =>
    [uri.fsPath, uri.toString()].includes(String(configuration.program)),
  );
}

/** The paused debugger's run: the text that it was launched with, and the input that it got. */
async function pausedRun(document: vscode.TextDocument): Promise<Wish | undefined> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== "brewin" || documentOf(session) !== document) {
    return undefined;
  }
  try {
    const moment = (await session.customRequest("brewin/moment")) as Subject & { step: number };
    const { step, ...subject } = moment;
    return { subject, step };
  } catch {
    // It is running, or has ended.
    return undefined;
  }
}

export function registerVisualize(programs: Programs, server: Server): vscode.Disposable[] {
  let panel: Panel | undefined;
  const refresh = debounced(() => panel?.refresh());

  async function wish({ document, typed }: Panel): Promise<Wish> {
    const paused = await pausedRun(document);
    if (paused) {
      return paused;
    }
    const { dialect, edition } = (await server.ask("brewin/fileInfo", document)) ?? {};
    const [text, language] = [document.getText(), document.languageId];
    return { subject: { text, language, dialect, edition, typed } };
  }

  async function visualize(target: unknown): Promise<void> {
    const document = await targetDocument(target);
    if (panel) {
      panel.document = document;
      panel.view.reveal();
    } else {
      panel = new Panel(document, programs, wish);
      panel.view.onDidDispose(() => (panel = undefined));
    }
    await panel.refresh();
  }

  function followStop(session: vscode.DebugSession): void {
    if (panel) {
      panel.document = documentOf(session) ?? panel.document;
      void panel.refresh();
    }
  }

  return [
    command("visualize", visualize),
    new vscode.Disposable(() => void panel?.view.dispose()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document === panel?.document && contentChanges.length > 0) {
        refresh();
      }
    }),
    // A file that is opened again, or given another language, is another document.
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (panel && document.uri.toString() === panel.document.uri.toString()) {
        panel.document = document;
        refresh();
      }
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("brewin")) {
        refresh();
      }
    }),
    vscode.debug.onDidTerminateDebugSession(refresh),
    vscode.debug.registerDebugAdapterTrackerFactory("brewin", {
      createDebugAdapterTracker: (session) => ({
        onDidSendMessage: (message: { event?: string }) => {
          if (message.event === "stopped") {
            followStop(session);
          }
        },
      }),
    }),
  ];
}
