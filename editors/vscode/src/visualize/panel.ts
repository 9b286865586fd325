// The page beside the buffer. It is loaded once, and then told of each new run.
import * as path from "node:path";
import * as vscode from "vscode";
import { messageOf } from "../editor";
import type { Programs } from "../programs";
import { type Subject, record } from "./record";

/** What the page says. */
type Report =
  { type: "ready" } | { type: "step"; at?: { line: number } } | { type: "input"; text: string };

interface Trace {
  steps: { number: number }[];
}

/** A run to show, and the step if it is the debugger's. */
export interface Wish {
  subject: Subject;
  step?: number;
}

/** The debugger's step is recorded with up to twice as many before it. */
const LOOKING_BACK = 500;

const WAITING =
  '<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src \'none\'"><p>';

export class Panel {
  /** What the user has typed into the page as the program's input. */
  typed = "";
  readonly view = vscode.window.createWebviewPanel(
    "brewin.visualize",
    "Visualize",
    vscode.ViewColumn.Beside,
    { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] },
  );
  private readonly marker = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.rangeHighlightBackground"),
    // In the dark themes that background alone can hardly be seen.
    borderColor: new vscode.ThemeColor("focusBorder"),
    borderStyle: "solid",
    borderWidth: "0 0 2px",
  });
  private page: "none" | "loading" | "ready" = "none";
  /** The run that the page has, and the number of its last step. */
  private shown: { key: string; last: number } | undefined;
  private work = new AbortController();

  /** `wish` says what to show now. */
  constructor(
    public document: vscode.TextDocument,
    private readonly programs: Programs,
    private readonly wish: (panel: Panel) => Promise<Wish>,
  ) {
    this.view.webview.onDidReceiveMessage((report: Report) => this.hear(report));
    this.view.onDidDispose(() => {
      this.work.abort();
      this.marker.dispose();
    });
  }

  private hear(report: Report): void {
    if (report.type === "step") {
      this.mark(report.at?.line);
      return;
    }
    if (report.type === "ready") {
      // A page that is moved to another window starts again, with the run that it first had.
      [this.page, this.shown] = ["ready", undefined];
    } else {
      this.typed = report.text;
    }
    void this.refresh();
  }

  private mark(line: number | undefined): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const isOwn = line !== undefined && editor.document === this.document;
      const range = isOwn ? new vscode.Range(line - 1, 0, line - 1, 0) : undefined;
      editor.setDecorations(this.marker, range ? [range] : []);
      // The buffer does not scroll under someone who is typing in it.
      if (range && this.view.active) {
        editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }

  async refresh(): Promise<void> {
    this.work.abort();
    const { signal } = (this.work = new AbortController());
    this.view.title = `Visualize ${path.basename(this.document.uri.fsPath)}`;
    try {
      await this.show(await this.wish(this), signal);
    } catch (error) {
      if (!signal.aborted) {
        this.complain(messageOf(error));
      }
    }
  }

  private async show({ subject, step }: Wish, signal: AbortSignal): Promise<void> {
    const run = async (skip: number, format: "html" | "json"): Promise<string> => {
      const program = this.programs.find("brewin");
      const output = await record(program, this.document.uri, { ...subject, skip }, format, signal);
      signal.throwIfAborted();
      return output;
    };
    if (this.page !== "ready") {
      if (this.page === "none") {
        this.view.webview.html = await run(0, "html");
        this.page = "loading";
      }
      return;
    }
    const early = Math.max(0, Math.floor((step ?? 0) / LOOKING_BACK) - 1) * LOOKING_BACK;
    let trace: Trace | undefined;
    let shown = this.shown;
    // Large pictures may fill the page before the step is reached.
    for (const skip of [early, Math.max(0, (step ?? 0) - 2)]) {
      const key = JSON.stringify([this.document.uri.toString(), subject, skip]);
      if (shown?.key !== key) {
        trace = JSON.parse(await run(skip, "json")) as Trace;
        shown = { key, last: trace.steps.at(-1)?.number ?? 0 };
      }
      if (shown.last >= (step ?? 0)) {
        break;
      }
    }
    signal.throwIfAborted();
    this.shown = shown;
    const takesInput = step === undefined;
    await this.view.webview.postMessage({ type: "show", trace, number: step, takesInput });
  }

  /** The last picture stays, so that a half-typed line does not blank it. */
  private complain(text: string): void {
    if (this.page === "none") {
      const escaped = text.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
      this.view.webview.html = `${WAITING}The picture comes once the program can run.<p>${escaped}`;
    } else {
      const message = {
        type: "problem",
        text: `${text} The picture is of the last text that ran.`,
      };
      void this.view.webview.postMessage(message);
    }
  }
}
