// Run File, and the links in its error messages.
import { existsSync } from "node:fs";
import * as fs from "node:fs/promises";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { command, setting, showError, targetDocument, withoutLinks } from "../editor";
import type { Programs } from "../programs";
import type { Server } from "../server";
import { makeTest } from "../welcome";
import { RunTerminal } from "./terminal";

interface Place {
  uri: vscode.Uri;
  line: number;
  column: number;
}

type Link = Place & vscode.TerminalLink;

/** VS Code's own links miss untitled buffers, and names with spaces or quotes. */
function linksIn(text: string, name: string, uri: vscode.Uri): Link[] {
  return [...text.matchAll(/:(\d+):(\d+)/g)]
    .filter((match) => text.endsWith(name, match.index))
    .map((match) => ({
      startIndex: match.index - name.length,
      length: name.length + match[0].length,
      tooltip: "Go to this line",
      uri,
      line: Number(match[1]) - 1,
      column: Number(match[2]) - 1,
    }));
}

export async function goTo({ uri, line, column }: Place): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const { text, lineNumber } = document.lineAt(
    document.validatePosition(new vscode.Position(line, 0)),
  );
  // Messages count characters, and VS Code UTF-16 units.
  const place = new vscode.Position(lineNumber, Array.from(text).slice(0, column).join("").length);
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(place, place) });
}

async function offerTest(server: Server, document: vscode.TextDocument, input: string[]) {
  const { version } = document;
  const name = path.basename(document.uri.fsPath);
  const isTest = (await server.ask("brewin/fileInfo", document))?.isTest;
  const question = isTest
    ? `Replace the test in ${name} with this run's input and output?`
    : `Save this run's input and output in ${name}, as a test?`;
  if (!(await vscode.window.showInformationMessage(withoutLinks(question), "Save as a Test"))) {
    return;
  }
  if (document.isClosed || document.version !== version) {
    throw new Error(`${name} has changed or been closed since that run. Run it again.`);
  }
  await makeTest(server, document, input);
}

export function registerRun(programs: Programs, server: Server): vscode.Disposable[] {
  let terminal: RunTerminal | undefined;
  let shown: { name: string; uri: vscode.Uri } | undefined;

  async function run(target: unknown, wantsTyping: boolean): Promise<void> {
    const document = await targetDocument(target);
    const program = programs.find("brewin");
    const { uri, languageId, version } = document;
    const name = path.basename(uri.fsPath);
    const home = path.dirname(uri.fsPath);
    // A process sees its folder with the links resolved, so it could choose another dialect.
    const info = await server.ask("brewin/fileInfo", document);
    const { dialect, edition } = info ?? {};
    const input = wantsTyping ? undefined : info?.input;

    // A copy runs what the editor shows, saved or not.
    const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "brewin-"));
    try {
      const copy = path.join(scratch, "program");
      await fs.writeFile(copy, document.getText());
      if (!terminal || terminal.isClosed) {
        terminal = new RunTerminal();
      }
      shown = { name, uri };
      const typed = await terminal.run({
        title: `Running ${name}${input ? " with the input in its *IN* block" : ""}`,
        input,
        program,
        args: [
          "run",
          `--lang=${languageId}`,
          `--display-name=${name}`,
          dialect ? `--dialect=${dialect}` : `--default-dialect=${setting("dialect")}`,
          edition ? `--edition=${edition}` : `--default-edition=${setting("edition")}`,
          `--max-heap=${setting("run.maxHeap")}`,
          `--max-call-depth=${setting("run.maxCallDepth")}`,
          copy,
        ],
        // The folder may name the edition and the dialect.
        cwd: path.isAbsolute(home) && existsSync(home) ? home : os.tmpdir(),
      });
      if (typed.length > 0 && languageId === "brewin" && document.version === version) {
        offerTest(server, document, typed).catch(showError);
      }
    } finally {
      await fs.rm(scratch, { recursive: true, force: true });
    }
  }

  return [
    command("runFile", (target) => run(target, false)),
    command("runWithTypedInput", (target) => run(target, true)),
    vscode.window.registerTerminalLinkProvider({
      provideTerminalLinks: (context): Link[] =>
        shown && context.terminal === terminal?.view
          ? linksIn(context.line, shown.name, shown.uri)
          : [],
      handleTerminalLink: (link: Link) => goTo(link),
    }),
    new vscode.Disposable(() => {
      terminal?.close();
      terminal?.view.dispose();
    }),
  ];
}
