// The files that the hunt's tree lists. The other tree leaves them out, since there they would
// pass on Brewin's own interpreter and look mended.
import * as vscode from "vscode";

export class Claims {
  private files = new Set<string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  /** Fires for each file that was claimed or let go. */
  readonly onDidChange = this.changed.event;

  has(uri: vscode.Uri): boolean {
    return this.files.has(uri.fsPath);
  }

  set(paths: string[]): void {
    const before = this.files;
    this.files = new Set(paths.map((file) => vscode.Uri.file(file).fsPath));
    for (const file of [...before, ...this.files]) {
      if (before.has(file) !== this.files.has(file)) {
        this.changed.fire(vscode.Uri.file(file));
      }
    }
  }
}
