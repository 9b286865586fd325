// Hides a file's live results while it is being debugged: they are those of a finished run.
import * as vscode from "vscode";
import type { Server } from "./server";

/** By now the launch names its program by an absolute path, or by a URI. */
function programOf(session: vscode.DebugSession): vscode.Uri[] {
  const program: unknown = session.configuration.program;
  if (session.type !== "brewin" || typeof program !== "string") {
    return [];
  }
  const isUri = /^[a-z][a-z0-9+.-]+:/i.test(program);
  return [isUri ? vscode.Uri.parse(program) : vscode.Uri.file(program)];
}

export function registerLiveResults(server: Server): vscode.Disposable[] {
  const sessions = new Map<string, vscode.DebugSession>();
  const tell = () => server.setDebugged([...sessions.values()].flatMap(programOf));
  return [
    server.onDidStart(tell),
    vscode.debug.onDidStartDebugSession((session) => {
      sessions.set(session.id, session);
      tell();
    }),
    vscode.debug.onDidTerminateDebugSession((session) => {
      sessions.delete(session.id);
      tell();
    }),
  ];
}
