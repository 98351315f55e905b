// Starts "beanrun lsp" for XML files. The server tells which of them are bean files.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): Promise<void> {
  // Each restart waits for the one before, so that no server is left behind.
  let latest: Promise<void> = Promise.resolve();
  const restart = (): Promise<void> => (latest = latest.then(deactivate).then(() => start(log)));
  const log = vscode.window.createOutputChannel("beanrun", { log: true });
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("beanrun.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change: vscode.ConfigurationChangeEvent): void => {
      if (change.affectsConfiguration("beanrun.command")) {
        void restart();
      }
    }),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  await stopping?.dispose().catch((): void => {}); // it refuses if the server never started
}

async function start(log: vscode.LogOutputChannel): Promise<void> {
  const settings = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration("beanrun");
  const [command = "", ...args] = settings().get<string[]>("command", []);
  client = new LanguageClient(
    "beanrun",
    { command, args },
    {
      documentSelector: [{ scheme: "file", language: "xml" }],
      initializationOptions: settings,
      synchronize: { configurationSection: "beanrun" },
      outputChannel: log,
    },
  );
  try {
    await client.start();
  } catch (error: unknown) {
    void vscode.window.showErrorMessage(`Cannot start "${command}": put it on the PATH, or set beanrun.command. ${String(error)}`);
  }
}
