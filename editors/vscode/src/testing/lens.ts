// **Run tests** and **Hunt for bugs** above a student's class.
import * as vscode from "vscode";
import { setting } from "../editor";
import { INTERPRETERS } from "./interpreter";

const CLASS = /^class\s+Interpreter\s*[(:]/m;
const LENSES = [
  ["Run tests", "brewin.testInterpreter", "Run the Brewin tests on this interpreter"],
  ["Hunt for bugs", "brewin.hunt", "Look for Brewin programs that this interpreter gets wrong"],
] as const;

function lensesOf(document: vscode.TextDocument): vscode.CodeLens[] {
  const found = CLASS.exec(document.getText());
  if (!found || !setting("codeLens.enabled", document.uri)) {
    return [];
  }
  const { range } = document.lineAt(document.positionAt(found.index));
  if (!vscode.workspace.isTrusted) {
    const title = "Trust this folder to run tests and hunt for bugs";
    return [new vscode.CodeLens(range, { title, command: "workbench.trust.manage" })];
  }
  return LENSES.map(
    ([title, command, tooltip]) =>
      new vscode.CodeLens(range, { title, command, tooltip, arguments: [document.uri] }),
  );
}

export function registerInterpreterLens(): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<void>();
  return [
    changed,
    vscode.workspace.onDidGrantWorkspaceTrust(() => changed.fire()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("brewin.codeLens")) {
        changed.fire();
      }
    }),
    vscode.languages.registerCodeLensProvider(
      { scheme: "file", pattern: INTERPRETERS },
      { provideCodeLenses: lensesOf, onDidChangeCodeLenses: changed.event },
    ),
  ];
}
