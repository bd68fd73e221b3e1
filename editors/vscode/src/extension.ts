// Keeps one `metafront lsp` running for the window. The server finds each file's project itself.

import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";

import { checkProgram, resolveProgram } from "./server";

let client: LanguageClient | undefined;
let lastChange = Promise.resolve();

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("metafront", { log: true });
  const restart = (): Promise<void> =>
    inTurn(async () => {
      await stop();
      // Windows looks for a program in the current folder first, so that is never the workspace.
      await start(context.extensionPath, log);
    });

  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("metafront.restartServer", restart),
    // The client registers the server's own `metafront.showExpansion`, which takes a document.
    vscode.commands.registerCommand("metafront.showExpansionBeside", () => showExpansion().catch(report)),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("metafront")) {
        await restart();
      }
    }),
  );
  await restart();
}

export function deactivate(): Promise<void> {
  return inTurn(stop);
}

/** Starts and stops never overlap, so no server is left behind. */
function inTurn(change: () => Promise<void>): Promise<void> {
  lastChange = lastChange.then(change).catch(report);
  return lastChange;
}

async function start(cwd: string, log: vscode.LogOutputChannel): Promise<void> {
  const settings = vscode.workspace.getConfiguration("metafront");
  const command = resolveProgram(settings.get("server.path", ""), {
    folder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
    isTrusted: vscode.workspace.isTrusted,
  });
  await checkProgram(command, cwd);

  const options: LanguageClientOptions = {
    documentSelector: [
      { scheme: "file", language: "metafront" },
      { scheme: "file", language: "xjava" },
      ...settings.get<string[]>("files", []).map((pattern) => ({ scheme: "file", pattern })),
    ],
    // Java's grammar tells types and methods from variables, and the server's colours would hide that.
    initializationOptions: { highlightNames: false },
    outputChannel: log,
    middleware: { window: { showDocument: ({ uri }) => showBeside(uri) } },
  };
  client = new LanguageClient("metafront", { command, args: ["lsp"], options: { cwd } }, options);
  await client.start();
}

async function stop(): Promise<void> {
  const last = client;
  client = undefined;
  if (last?.needsStop()) {
    // After a crash the client starts again by itself, and it cannot stop until that is done.
    await last.start().catch(() => undefined);
    // A server that hangs is the usual reason for a restart. The client logs that, and kills it.
    await last.dispose().catch(() => undefined);
  }
}

/** The server answers by asking to show a document, as it does for its code action. */
async function showExpansion(): Promise<void> {
  await lastChange;
  const document = vscode.window.activeTextEditor?.document;
  if (!client?.isRunning()) {
    throw new Error('The server is not running. Try "metafront: Restart Server".');
  }
  if (document === undefined) {
    throw new Error("Open the program to expand first.");
  }
  await client.sendRequest(ExecuteCommandRequest.type, {
    command: "metafront.showExpansion",
    arguments: [client.code2ProtocolConverter.asUri(document.uri)],
  });
}

async function showBeside(uri: string): Promise<{ success: boolean }> {
  const where = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: true };
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), where);
  return { success: true };
}

function report(error: unknown): void {
  void vscode.window.showErrorMessage(`metafront: ${error instanceof Error ? error.message : String(error)}`);
}
