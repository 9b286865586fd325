// Starts `brewin dap`, and fills in a launch so that no launch.json is needed.
import * as vscode from "vscode";
import { Adapter } from "./debug/adapter";
import { registerInlineValues } from "./debug/inlineValues";
import { showLaunchError } from "./debug/launchError";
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
  return {
    internalConsoleOptions: "openOnSessionStart",
    ...launch,
    program: uri.scheme === "file" ? uri.fsPath : uri.toString(),
  };
}

/** What a launch takes from the editor. A restart asks again. */
function editorFields(document: vscode.TextDocument | undefined): object {
  const isOnDisk = document?.uri.scheme === "file" && !document.isDirty;
  return {
    defaultDialect: setting("dialect"),
    defaultEdition: setting("edition"),
    maxHeap: setting("run.maxHeap"),
    maxCallDepth: setting("run.maxCallDepth"),
    language: document && isOurs(document) ? document.languageId : undefined,
    source: isOnDisk ? undefined : document?.getText(),
  };
}

export function registerDebugger(programs: Programs): vscode.Disposable[] {
  /** By session, the text that its program had in the editor at the launch. */
  const launched = new WeakMap<vscode.DebugSession, string | undefined>();
  let log: vscode.OutputChannel | undefined;
  const startAdapter = async (session: vscode.DebugSession): Promise<Adapter> => {
    const uri = await programOf(session.configuration.program, session.workspaceFolder);
    const launchFields = (): object => {
      const document = openDocumentAt(uri);
      launched.set(session, document?.getText());
      return editorFields(document);
    };
    const write = (text: string) => {
      log ??= vscode.window.createOutputChannel("Brewin Debugger");
      log.append(text);
    };
    return new Adapter(programs.find("brewin"), launchFields, write, (response) =>
      showLaunchError(response, uri),
    );
  };
  return [
    { dispose: () => log?.dispose() },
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
      createDebugAdapterDescriptor: async (session) =>
        new vscode.DebugAdapterInlineImplementation(await startAdapter(session)),
    }),
    // Otherwise the answer would be typed into the program.
    vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event }) => {
      if (session.type === TYPE && event === "brewin/waitingForInput") {
        void vscode.commands.executeCommand("workbench.debug.action.focusRepl");
      }
    }),
    registerInlineValues((session, document) => {
      const text = launched.get(session);
      const isSame = text === undefined ? !document.isDirty : text === document.getText();
      return session.type === TYPE && isSame;
    }),
  ];
}
