// The current values beside the code while the run is paused. VS Code shows them by default only
// for a language that has a provider.
import * as vscode from "vscode";
import { LANGUAGES } from "../editor";

interface Answer {
  /** Lines count from 1. */
  values: { line: number; text: string }[];
}

/** `isCurrent` tells whether a session runs the text that the document has now. */
export function registerInlineValues(
  isCurrent: (session: vscode.DebugSession, document: vscode.TextDocument) => boolean,
): vscode.Disposable {
  return vscode.languages.registerInlineValuesProvider(LANGUAGES, {
    async provideInlineValues(document, _visible, { frameId }) {
      const session = vscode.debug.activeDebugSession;
      if (!session || !isCurrent(session, document)) {
        return [];
      }
      try {
        const answer = (await session.customRequest("brewin/inlineValues", { frameId })) as Answer;
        return answer.values.map(
          ({ line, text }) => new vscode.InlineValueText(document.lineAt(line - 1).range, text),
        );
      } catch {
        // The run has moved on.
        return [];
      }
    },
  });
}
