// Keeps the Test Explorer's tree in step with the workspace: a test is a file with an *OUT* block.
import * as fs from "node:fs/promises";
import * as vscode from "vscode";
import type { Claims } from "./claims";

const PATTERN = "**/*.{[bB][rR],brewin,BREWIN}";
const LARGEST_SOURCE = 16 << 20;

export function isTestFile(item: vscode.TestItem): boolean {
  return item.children.size === 0;
}

/** The test files at or under the items. */
export function filesUnder(
  items: Iterable<vscode.TestItem>,
  excluded: readonly vscode.TestItem[] = [],
): vscode.TestItem[] {
  const found = [...items]
    .filter((item) => !excluded.includes(item))
    .flatMap((item) => (isTestFile(item) ? [item] : filesUnder(itemsOf(item.children), excluded)));
  return [...new Set(found)];
}

export function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

async function readLoosely(uri: vscode.Uri): Promise<string> {
  try {
    const isSource = (await fs.stat(uri.fsPath)).size <= LARGEST_SOURCE;
    // Without its zero bytes, the ASCII of a UTF-16 file reads like any other's.
    return isSource ? (await fs.readFile(uri.fsPath, "latin1")).replaceAll("\0", "") : "";
  } catch {
    return "";
  }
}

export class TestTree implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly claims: Claims,
  ) {
    const files = vscode.workspace.createFileSystemWatcher(PATTERN);
    // Deleting or renaming a folder reports only the folder.
    const folders = vscode.workspace.createFileSystemWatcher("**", false, true, false);
    this.subscriptions = vscode.Disposable.from(
      files,
      folders,
      claims.onDidChange((uri) => this.read(uri)),
      files.onDidCreate((uri) => this.read(uri)),
      files.onDidChange((uri) => this.read(uri)),
      folders.onDidCreate((uri) => this.scanIfFolder(uri)),
      folders.onDidDelete((uri) => this.remove(uri)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.scan()),
      vscode.workspace.onDidOpenTextDocument((document) => this.see(document)),
      vscode.workspace.onDidSaveTextDocument((document) => this.see(document)),
    );
  }

  async scan(): Promise<void> {
    const known = filesUnder(itemsOf(this.controller.items)).flatMap((item) => item.uri ?? []);
    const found = await vscode.workspace.findFiles(PATTERN);
    for (const uri of new Map([...known, ...found].map((each) => [each.fsPath, each])).values()) {
      await this.read(uri);
    }
    vscode.workspace.textDocuments.forEach((document) => this.see(document));
  }

  private async scanIfFolder(uri: vscode.Uri): Promise<void> {
    if ((await fs.stat(uri.fsPath).catch(() => undefined))?.isDirectory()) {
      for (const file of await vscode.workspace.findFiles(
        new vscode.RelativePattern(uri, PATTERN),
      )) {
        await this.read(file);
      }
    }
  }

  private async read(uri: vscode.Uri): Promise<void> {
    this.update(uri, await readLoosely(uri));
  }

  private see(document: vscode.TextDocument): void {
    if (document.languageId === "brewin") {
      this.update(document.uri, document.getText());
    }
  }

  private update(uri: vscode.Uri, text: string): void {
    const line = text.split(/\r\n?|\n/).findIndex((each) => each.trim() === "*OUT*");
    if (line < 0 || uri.scheme !== "file" || this.claims.has(uri)) {
      this.remove(uri);
      return;
    }
    let siblings = this.controller.items;
    for (const step of this.stepsTo(uri)) {
      const name = step.path.slice(step.path.lastIndexOf("/") + 1);
      const item =
        siblings.get(step.fsPath) ?? this.controller.createTestItem(step.fsPath, name, step);
      if (step.fsPath === uri.fsPath) {
        item.range = new vscode.Range(line, 0, line, 0);
      }
      if (!siblings.get(item.id)) {
        siblings.add(item);
      }
      siblings = item.children;
    }
  }

  /** The folders that the tree shows above a file, and then the file. */
  private stepsTo(uri: vscode.Uri): vscode.Uri[] {
    const top = vscode.workspace.getWorkspaceFolder(uri)?.uri;
    if (!top) {
      return [uri];
    }
    const names = uri.path.slice(top.path.length).split("/").filter(Boolean);
    const steps = names.map((_, last) => vscode.Uri.joinPath(top, ...names.slice(0, last + 1)));
    return vscode.workspace.workspaceFolders?.length === 1 ? steps : [top, ...steps];
  }

  /** Removes a file or a folder, and the folders that this leaves empty. */
  private remove(uri: vscode.Uri, siblings = this.controller.items): void {
    siblings.delete(uri.fsPath);
    for (const item of itemsOf(siblings)) {
      if (!isTestFile(item) && uri.fsPath.startsWith(item.id)) {
        this.remove(uri, item.children);
        if (item.children.size === 0) {
          siblings.delete(item.id);
        }
      }
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
