// A newcomer's first steps: a new file, a first test, and an interpreter to practise on.
import * as vscode from "vscode";
import { bless } from "./bless";
import { command, rangeOf, targetDocument } from "./editor";
import type { Server } from "./server";

const PRACTICE = "interpreterv1.py";

/** The folder of the file in the editor, whose name may decide the dialect, or else the first. */
function currentFolder(): vscode.Uri | undefined {
  const active = vscode.window.activeTextEditor?.document.uri;
  return active && active.scheme !== "untitled" && vscode.workspace.getWorkspaceFolder(active)
    ? vscode.Uri.joinPath(active, "..")
    : vscode.workspace.workspaceFolders?.[0]?.uri;
}

function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

/** Never overwrites. */
async function create(uri: vscode.Uri, contents?: Uint8Array): Promise<vscode.TextDocument> {
  const edit = new vscode.WorkspaceEdit();
  edit.createFile(uri, contents && { contents });
  if (!(await vscode.workspace.applyEdit(edit))) {
    throw new Error(`${uri.fsPath} could not be created.`);
  }
  return vscode.workspace.openTextDocument(uri);
}

/** The file is named first, since the course's files beside it decide its edition. */
async function emptyFile(): Promise<vscode.TextDocument | undefined> {
  const folder = currentFolder();
  if (!folder) {
    return vscode.workspace.openTextDocument({ language: "brewin" });
  }
  const uriOf = (name: string) =>
    vscode.Uri.joinPath(folder, `${name.trim().replace(/\.br$/, "")}.br`);
  const name = await vscode.window.showInputBox({
    title: "New Brewin File",
    prompt: "The file's name",
    value: "hello.br",
    valueSelection: [0, "hello".length],
    validateInput: async (text) =>
      (await exists(uriOf(text))) ? "There is already a file of that name." : undefined,
  });
  return name?.trim() ? create(uriOf(name)) : undefined;
}

async function newFile(server: Server): Promise<void> {
  const document = await emptyFile();
  if (!document) {
    return;
  }
  const editor = await vscode.window.showTextDocument(document, { preview: false });
  const start = { line: 0, character: 0 };
  const fixes = await server.ask("textDocument/codeAction", document, {
    range: { start, end: start },
    context: { diagnostics: [], only: ["quickfix"] },
  });
  const { changes = {}, documentChanges = [] } = fixes?.[0]?.edit ?? {};
  const [edit] = [...Object.values(changes), ...documentChanges.map(({ edits }) => edits)].flat();
  if (!edit) {
    throw new Error("The file is empty, as the Brewin server gave no program to start from.");
  }
  await editor.edit((builder) => builder.replace(rangeOf(edit.range), edit.newText));
  editor.selection = new vscode.Selection(0, 0, 0, 0);
  if (!document.isUntitled) {
    await document.save();
  }
}

/** Writes the blocks and saves, so that the Testing view lists the file. */
export async function makeTest(
  server: Server,
  document: vscode.TextDocument,
  input?: string[],
): Promise<void> {
  const { version } = document;
  await bless(server, document, input);
  if (document.version > version) {
    await document.save();
  }
}

/** It gets a folder of its own, so that it is never taken for the student's work. */
async function addPracticeInterpreter(extension: vscode.Uri): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!folder) {
    throw new Error("Open a folder first, with File › Open Folder.");
  }
  const uri = vscode.Uri.joinPath(folder, "practice", PRACTICE);
  if (!(await exists(uri))) {
    const original = vscode.Uri.joinPath(extension, PRACTICE);
    await create(uri, await vscode.workspace.fs.readFile(original));
  }
  await vscode.window.showTextDocument(uri, { preview: false });
}

/** From the walkthrough or the Testing view, where no editor has the focus. */
async function onProgram(server: Server, name: unknown): Promise<void> {
  if (name !== "runFile" && name !== "makeTest" && name !== "visualize") {
    return;
  }
  const find = () =>
    [
      vscode.window.activeTextEditor?.document,
      ...vscode.window.visibleTextEditors.map((editor) => editor.document),
      ...[...vscode.workspace.textDocuments].reverse(),
    ].find((open) => open?.languageId === "brewin" && (open.isUntitled || open.uri.scheme === "file"));
  if (!find()) {
    await newFile(server);
  }
  const document = find();
  if (document) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand(`brewin.${name}`, document.uri);
  }
}

/** VS Code opens no walkthrough while it shows another, as it does at its first start. */
async function openWalkthrough(id: string): Promise<void> {
  // The first step back may lead to an earlier one. In any other editor neither does anything.
  await vscode.commands.executeCommand("welcome.goBack");
  await vscode.commands.executeCommand("welcome.goBack");
  await vscode.commands.executeCommand("workbench.action.openWalkthrough", id);
}

export function registerWelcome(
  context: vscode.ExtensionContext,
  server: Server,
): vscode.Disposable[] {
  const walkthrough = `${context.extension.id}#start`;
  return [
    command("newFile", () => newFile(server)),
    command("makeTest", async (target) => makeTest(server, await targetDocument(target))),
    command("onProgram", (name) => onProgram(server, name)),
    command("addPracticeInterpreter", () => addPracticeInterpreter(context.extensionUri)),
    command("getStarted", () => openWalkthrough(walkthrough)),
  ];
}
