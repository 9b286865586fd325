import * as vscode from "vscode";
import { registerBless } from "./bless";
import { registerComments } from "./comments";
import { registerDebugger } from "./debug";
import { registerDialect } from "./dialect";
import { registerLiveResults } from "./liveResults";
import { Programs } from "./programs";
import { registerRun } from "./run/command";
import { Server } from "./server";
import { registerSyntaxTree } from "./syntaxTree";
import { registerTerminalPath } from "./terminalPath";
import { Claims } from "./testing/claims";
import { registerTests } from "./testing/controller";
import { registerHunt } from "./testing/hunt";
import { registerInterpreterLens } from "./testing/lens";
import { registerVisualize } from "./visualize/command";
import { registerWelcome } from "./welcome";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const programs = new Programs(context.asAbsolutePath("bin"));
  server = new Server(programs);
  const claims = new Claims();
  context.subscriptions.push(
    server,
    ...registerRun(programs, server),
    ...registerDebugger(programs),
    ...registerTests(programs, server, claims),
    ...registerHunt(programs, context.workspaceState, claims),
    ...registerInterpreterLens(),
    ...registerBless(server),
    ...registerComments(server),
    ...registerLiveResults(server),
    ...registerDialect(server),
    ...registerSyntaxTree(server),
    ...registerVisualize(programs, server),
    ...registerWelcome(context, server),
    registerTerminalPath(context.environmentVariableCollection, programs, server),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
