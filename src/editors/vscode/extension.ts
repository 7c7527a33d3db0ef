// Starts the language server and the debugger. All else that the extension offers is declared in its manifest.
import {
  DebugAdapterInlineImplementation,
  type DebugConfiguration,
  debug,
  type ExtensionContext,
  type WorkspaceFolder,
  workspace,
} from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";
import { executable } from "./command.js";
import { DebugProcess } from "./debug-process.js";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const settings = workspace.getConfiguration("mexec");
  const flags = settings.get<boolean>("strict") ? ["--strict"] : [];
  const [command, ...args] = settings.get<string[]>("command") ?? [];
  const startDebugger = (): DebugProcess =>
    command
      ? new DebugProcess(executable(command, [...args, "debug"], process.platform))
      : new DebugProcess(
          { command: process.execPath, args: [context.asAbsolutePath("debug/adapter.cjs")], options: { shell: false } },
          { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
        );
  context.subscriptions.push(
    debug.registerDebugConfigurationProvider("mexec", { resolveDebugConfiguration: withDefaults }),
    debug.registerDebugAdapterDescriptorFactory("mexec", {
      createDebugAdapterDescriptor: () => new DebugAdapterInlineImplementation(startDebugger()),
    }),
  );

  const server: ServerOptions = command
    ? executable(command, [...args, "lsp", "--stdio", ...flags], process.platform)
    : { module: context.asAbsolutePath("server.cjs"), args: flags, transport: TransportKind.stdio };
  client = new LanguageClient("mexec", "mexec", server, {
    documentSelector: [{ language: "hmd" }, { language: "sim" }],
  });
  await client.start();
}

/** Without a launch.json, F5 gives an empty configuration, and debugs the file that is open. */
function withDefaults(folder: WorkspaceFolder | undefined, given: Partial<DebugConfiguration>): DebugConfiguration {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: VS Code fills it in.
  const defaults = { type: "mexec", request: "launch", name: "Debug this model", program: "${file}" };
  return { ...defaults, ...(folder && { cwd: folder.uri.fsPath }), ...given };
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
