// The dialect in the status bar.
import * as vscode from "vscode";
import { command, debounced, targetDocument } from "./editor";
import type { Server } from "./server";

const DIALECTS: vscode.QuickPickItem[] = [
  { label: "v4", description: "Brewin#: objects and prototypes" },
  { label: "v3", description: "lambdas and ref parameters" },
  { label: "v2", description: "functions, if and while" },
  { label: "v1", description: "main, assignment, + and -" },
];

export function registerDialect(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("dialect", vscode.StatusBarAlignment.Right, 100);
  item.name = "Brewin Dialect";
  item.tooltip = "Change this file's Brewin dialect";
  item.command = "brewin.chooseDialect";

  const active = () => vscode.window.activeTextEditor?.document;
  const refresh = debounced(async () => {
    const document = active();
    const info =
      document?.languageId === "brewin" ? await server.ask("brewin/fileInfo", document) : undefined;
    if (document !== active()) {
      return;
    }
    if (info?.dialect) {
      item.text = `Dialect: ${info.dialect}`;
      item.show();
    } else {
      item.hide();
    }
  });

  async function choose(): Promise<void> {
    const document = await targetDocument();
    const choice = await vscode.window.showQuickPick(DIALECTS, {
      placeHolder: "The dialect to name in a comment in this file",
    });
    if (choice) {
      await server.execute("setDialect", document, choice.label);
    }
  }

  return [
    item,
    command("chooseDialect", choose),
    server.onDidStart(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    // A change of language reopens the document.
    vscode.workspace.onDidOpenTextDocument(refresh),
    vscode.workspace.onDidChangeConfiguration(refresh),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === active()) {
        refresh();
      }
    }),
  ];
}
