// What every command needs from the editor: the document, the settings, a way to fail.
import * as vscode from "vscode";
import type { Range } from "vscode-languageclient/node";

export const LANGUAGES = ["brewin", "beeline", "minilang", "minila", "oospy"];

/** The defaults are in package.json. */
interface Settings {
  "codeLens.enabled": boolean;
  dialect: string;
  edition: string;
  "hunt.budget": number;
  "run.maxHeap": number;
  "run.maxCallDepth": number;
  "server.path": string;
  "test.interpreter": string;
  "test.python": string;
}

export function setting<K extends keyof Settings>(key: K, scope?: vscode.Uri): Settings[K] {
  return vscode.workspace.getConfiguration("brewin", scope).get(key) as Settings[K];
}

export function isOurs(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId);
}

export function openDocumentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
}

export function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Menus pass a URI, code lenses its text, and keys and the palette nothing. */
export async function targetDocument(target?: unknown): Promise<vscode.TextDocument> {
  const uri = typeof target === "string" ? vscode.Uri.parse(target) : target;
  const document =
    uri instanceof vscode.Uri
      ? await vscode.workspace.openTextDocument(uri)
      : vscode.window.activeTextEditor?.document;
  if (!document || !isOurs(document)) {
    throw new Error("Open a Brewin, Beeline, minilang, Minila or OOSpy file first.");
  }
  return document;
}

/** An error that a change to one setting mends. */
export class SettingError extends Error {
  constructor(
    message: string,
    readonly key: keyof Settings,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications and prompts turn `[text](command:…)` into a link, and ours quote users' text. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export function showError(error: unknown): void {
  const message = withoutLinks(messageOf(error));
  const actions = error instanceof SettingError ? ["Open Settings"] : [];
  void vscode.window.showErrorMessage(message, ...actions).then((choice) => {
    if (choice && error instanceof SettingError) {
      void vscode.commands.executeCommand("workbench.action.openSettings", `brewin.${error.key}`);
    }
  });
}

export function command(
  name: string,
  action: (...targets: unknown[]) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(`brewin.${name}`, async (...targets: unknown[]) => {
    try {
      await action(...targets);
    } catch (error) {
      showError(error);
    }
  });
}

/** Calls `action` once the calls have paused. */
export function debounced(action: () => unknown): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => void action(), 150);
  };
}
