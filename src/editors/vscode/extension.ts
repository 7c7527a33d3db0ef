// Starts the language server. All else that the extension offers is declared in its manifest.
import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";
import { executable } from "./command.js";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const settings = workspace.getConfiguration("mexec");
  const flags = settings.get<boolean>("strict") ? ["--strict"] : [];
  const [command, ...args] = settings.get<string[]>("command") ?? [];
  const server: ServerOptions = command
    ? executable(command, [...args, "lsp", "--stdio", ...flags], process.platform)
    : { module: context.asAbsolutePath("server.cjs"), args: flags, transport: TransportKind.stdio };
  client = new LanguageClient("mexec", "mexec", server, {
    documentSelector: [{ language: "hmd" }, { language: "sim" }],
  });
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
