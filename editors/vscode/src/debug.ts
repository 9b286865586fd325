// Starts `brewin dap`, and fills in a launch so that no launch.json is needed.
import * as vscode from "vscode";
import { command, isOurs, openDocumentAt, setting, showError, targetDocument } from "./editor";
import type { Programs } from "./programs";

const TYPE = "brewin";

/** Resolves to whether the session started. */
export function startDebugging(uri: vscode.Uri, more: object = {}): Thenable<boolean> {
  // As a URI the path is safe from VS Code's substitution of `${…}`.
  const launch = { type: TYPE, request: "launch", name: "Brewin", program: uri.toString() };
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), {
    ...launch,
    ...more,
  });
}

async function programOf(program: unknown, folder?: vscode.WorkspaceFolder): Promise<vscode.Uri> {
  if (typeof program !== "string" || !program) {
    return (await targetDocument()).uri;
  }
  // A scheme has two letters or more, a Windows drive one.
  if (/^[a-z][a-z0-9+.-]+:/i.test(program)) {
    return vscode.Uri.parse(program);
  }
  const isAbsolute = /^([a-z]:)?[\\/]/i.test(program);
  return folder && !isAbsolute
    ? vscode.Uri.joinPath(folder.uri, program)
    : vscode.Uri.file(program);
}

async function complete(
  folder: vscode.WorkspaceFolder | undefined,
  launch: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration> {
  const uri = await programOf(launch.program, folder);
  const document = openDocumentAt(uri);
  const isOnDisk = uri.scheme === "file";
  return {
    defaultDialect: setting("dialect"),
    maxHeap: setting("run.maxHeap"),
    maxCallDepth: setting("run.maxCallDepth"),
    internalConsoleOptions: "openOnSessionStart",
    language: document && isOurs(document) ? document.languageId : undefined,
    source: !isOnDisk || document?.isDirty ? document?.getText() : undefined,
    ...launch,
    program: isOnDisk ? uri.fsPath : uri.toString(),
  };
}

export function registerDebugger(programs: Programs): vscode.Disposable[] {
  return [
    command("debugFile", async (target) => startDebugging((await targetDocument(target)).uri)),
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      // F5 with no launch.json passes an empty configuration.
      resolveDebugConfiguration: (_folder, launch) =>
        launch.type ? launch : { ...launch, type: TYPE, request: "launch", name: "Brewin" },
      resolveDebugConfigurationWithSubstitutedVariables: (folder, launch) =>
        complete(folder, launch).catch((error: unknown) => {
          showError(error);
          return undefined;
        }),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor: () =>
        new vscode.DebugAdapterExecutable(programs.find("brewin"), ["dap"]),
    }),
  ];
}
