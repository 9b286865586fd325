// Show Syntax Tree: a read-only document beside the source. Each follows the other's cursor.
import * as vscode from "vscode";
import { command, debounced, isOurs, openDocumentAt, rangeOf, targetDocument } from "./editor";
import type { Server } from "./server";

const TREE = vscode.Uri.from({ scheme: "brewin-syntax-tree", path: "/syntax.brewin-tree" });

function editorsOf(uri: vscode.Uri | undefined): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(
    (editor) => editor.document.uri.toString() === uri?.toString(),
  );
}

export function registerSyntaxTree(server: Server): vscode.Disposable[] {
  let source: vscode.TextDocument | undefined;
  /** The source range of each line of the tree. */
  let ranges: vscode.Range[] = [];
  const changed = new vscode.EventEmitter<vscode.Uri>();
  const highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
  });
  const refresh = debounced(() => changed.fire(TREE));

  async function provideTextDocumentContent(): Promise<string> {
    const tree = source && (await server.ask("brewin/syntaxTree", source));
    ranges = (tree?.ranges ?? []).map(rangeOf);
    return tree?.text ?? "";
  }

  function mark(editor: vscode.TextEditor, range: vscode.Range | undefined): void {
    vscode.window.visibleTextEditors.forEach((other) => other.setDecorations(highlight, []));
    if (range) {
      editor.setDecorations(highlight, [range]);
      editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  function follow(editor = vscode.window.activeTextEditor): void {
    const [tree] = editorsOf(TREE);
    const [code] = editorsOf(source?.uri);
    if (!tree) {
      code?.setDecorations(highlight, []);
    } else if (editor === tree && code) {
      mark(code, ranges[tree.selection.active.line]);
    } else if (editor && editor.document === source) {
      // Nodes come before their children, so the last match is the innermost.
      const number = ranges.findLastIndex((range) => range.contains(editor.selection));
      const isShown = number >= 0 && number < tree.document.lineCount;
      const line = isShown ? tree.document.lineAt(number) : undefined;
      const start = line?.range.start.translate(0, line.firstNonWhitespaceCharacterIndex);
      mark(tree, line?.range.with({ start }));
    }
  }

  async function show(target: unknown): Promise<void> {
    source = await targetDocument(target);
    if (openDocumentAt(TREE)) {
      refresh();
    }
    const viewColumn = editorsOf(TREE)[0]?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(TREE, { viewColumn, preserveFocus: true, preview: false });
    follow();
  }

  return [
    changed,
    highlight,
    command("showSyntaxTree", show),
    vscode.workspace.registerTextDocumentContentProvider(TREE.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent,
    }),
    server.onDidStart(refresh),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor === vscode.window.activeTextEditor) {
        follow(textEditor);
      }
    }),
    vscode.window.onDidChangeVisibleTextEditors(() => follow()),
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (editor && isOurs(editor.document) && editor.document !== source) {
        source = editor.document;
        refresh();
      }
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === source) {
        refresh();
      } else if (document.uri.scheme === TREE.scheme) {
        follow();
      }
    }),
  ];
}
