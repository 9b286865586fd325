// The edition and the dialect in the status bar, and their picker.
import * as vscode from "vscode";
import { command, debounced, targetDocument } from "./editor";
import type { FileInfo, Server } from "./server";

const DEFAULT_EDITION = "2023";

const SUMMARIES: Partial<Record<string, string>> = {
  "2023 v4": "Brewin#: objects and prototypes",
  "2023 v3": "lambdas and ref parameters",
  "2023 v2": "functions, if and while",
  "2023 v1": "main, assignment, + and -",
  "2024 v4": "Brewin#: lazy evaluation and exceptions",
  "2024 v3": "Brewin++: types and structs",
  "2024 v2": "functions, if and for",
  "2024 v1": "main, var, + and -",
  "2025 v4": "interfaces, lambdas and methods",
  "2025 v3": "types in names, objects and & parameters",
  "2025 v2": "functions, if and while",
  "2025 v1": "main, var, + and -",
  "2026 v3": "Brewin++: lists, lambdas and overloads",
  "2026 v2": "functions, booleans and if",
  "2026 v1": "main, seq and arithmetic",
};

const BASES: Partial<Record<string, string>> = {
  comment: "The edition is named in this file's comment.",
  lexer: "The edition is that of the course's brewlex.py nearby.",
  setting: "The edition comes from the setting brewin.edition.",
  text: "The edition was guessed from the text.",
};

interface Choice extends vscode.QuickPickItem {
  /** What the comment is to name. */
  words?: string;
}

/** The file's own edition comes first, and in each edition the last dialect. */
function choicesFor({ edition: own, editions = [] }: FileInfo): Choice[] {
  const others = editions.filter(({ edition }) => edition !== own);
  const ordered = [...editions.filter(({ edition }) => edition === own), ...others];
  return ordered.flatMap(({ edition, dialects }) => [
    { label: `Fall ${edition}`, kind: vscode.QuickPickItemKind.Separator },
    ...[...dialects].reverse().map((dialect) => {
      const both = `${edition} ${dialect}`;
      return {
        label: edition === own ? dialect : both,
        description: SUMMARIES[both] ?? "",
        words: edition === own && own === DEFAULT_EDITION ? dialect : both,
      };
    }),
  ]);
}

function statusOf({ edition, dialect, assumption }: FileInfo): string {
  const year = `Fall ${edition ?? DEFAULT_EDITION}`;
  return `${year} · Dialect: ${dialect ?? ""}${assumption ? " (assumed)" : ""}`;
}

export function registerDialect(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("dialect", vscode.StatusBarAlignment.Right, 100);
  item.name = "Brewin Edition and Dialect";
  item.command = "brewin.chooseDialect";

  const active = () => vscode.window.activeTextEditor?.document;
  const refresh = debounced(async () => {
    const document = active();
    const info =
      document?.languageId === "brewin" ? await server.ask("brewin/fileInfo", document) : undefined;
    if (document !== active()) {
      return;
    }
    if (info?.edition) {
      item.text = statusOf(info);
      item.tooltip = [
        BASES[info.editionFrom ?? ""],
        info.assumption && `${info.assumption}.`,
        "Click to change this file's edition or dialect.",
      ]
        .filter(Boolean)
        .join("\n");
      item.show();
    } else {
      item.hide();
    }
  });

  async function choose(): Promise<void> {
    const document = await targetDocument();
    const info = await server.ask("brewin/fileInfo", document);
    if (!info) {
      throw new Error("The Brewin server is not running. Try “Brewin: Restart Server”.");
    }
    if (!info.edition) {
      throw new Error("Only Brewin has editions and dialects.");
    }
    const choice = await vscode.window.showQuickPick(choicesFor(info), {
      placeHolder: "The edition and dialect to name in a comment in this file",
    });
    if (choice) {
      await server.execute("setDialect", document, choice.words);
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
