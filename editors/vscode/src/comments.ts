// Toggle Line Comment for Brewin. VS Code's own breaks on a line that holds a comment already.
import * as vscode from "vscode";
import { command, rangeOf } from "./editor";
import type { Server } from "./server";

export function registerComments(server: Server): vscode.Disposable[] {
  async function toggle(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor) {
      return;
    }
    const { document, selection } = editor;
    const { version } = document;
    const place = ({ line, character }: vscode.Position) => ({ line, character });
    const selections = editor.selections.map(({ start, end }) => ({
      start: place(start),
      end: place(end),
    }));
    const line = document.lineAt(selection.active);
    const edits = await server.ask("brewin/toggleComment", document, { selections });
    if (!edits) {
      await vscode.commands.executeCommand("editor.action.commentLine");
    } else if (document.version === version) {
      await editor.edit((builder) => {
        // `replace` would leave the new text selected.
        for (const { range, newText } of edits) {
          if (newText) {
            builder.insert(rangeOf(range).start, newText);
          }
          builder.delete(rangeOf(range));
        }
      });
      // On an empty line the user is about to write a comment.
      if (selections.length === 1 && selection.isEmpty && line.isEmptyOrWhitespace) {
        const inside = line.range.end.translate(0, "/* ".length);
        editor.selection = new vscode.Selection(inside, inside);
      }
    }
  }

  // A second press must see the first one's edit.
  let queue = Promise.resolve();
  return [command("toggleComment", () => (queue = queue.then(toggle, toggle)))];
}
