import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { createProtocolConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { cliPath } from "../../support/cli.js";

export const richClient = {
  textDocument: {
    publishDiagnostics: { relatedInformation: true, versionSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    rename: { prepareSupport: true },
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  },
};

/** Starts the server as an editor would, until the test ends. */
export async function startServer({
  args = [cliPath, "lsp", "--stdio"],
  capabilities = richClient,
  cwd = undefined,
  beforehand = async (_connection) => {},
} = {}) {
  const server = spawn(process.execPath, args, { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(server, "exit");
  const connection = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(async () => {
    connection.dispose();
    server.kill();
    await exited;
  });
  const listeners = new Map();
  connection.onNotification("textDocument/publishDiagnostics", (report) => listeners.get(report.uri)?.(report));
  connection.listen();
  await beforehand(connection);
  const welcome = await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities });
  await connection.sendNotification("initialized", {});

  function open(name: string, text: string, languageId = "") {
    const uri = `file:///project/${name}`;
    const mirror = TextDocument.create(uri, languageId, 1, text);
    const notify = (method, fields) => {
      const report = new Promise((resolve) => {
        listeners.set(
          uri,
          ({ version, diagnostics }) => (version ?? mirror.version) === mirror.version && resolve(diagnostics),
        );
      });
      connection.sendNotification(`textDocument/${method}`, fields);
      return report;
    };
    const file = {
      uri,
      diagnostics: notify("didOpen", { textDocument: { uri, languageId, version: 1, text } }),
      text: (range?) => mirror.getText(range),
      /** The position of the `‸` in a piece of the text. */
      find: (piece) => mirror.positionAt(mirror.getText().indexOf(piece.replace("‸", "")) + piece.indexOf("‸")),
      ask: (method, piece?, fields = {}) =>
        connection.sendRequest(`textDocument/${method}`, {
          textDocument: { uri },
          position: piece && file.find(piece),
          ...fields,
        }),
      /** Applies edits one by one from the last, as incremental changes. */
      apply(edits) {
        const contentChanges = edits.toReversed().map(({ range, newText }) => ({ range, text: newText }));
        TextDocument.update(mirror, contentChanges, mirror.version + 1);
        file.diagnostics = notify("didChange", { textDocument: { uri, version: mirror.version }, contentChanges });
      },
      type: (piece, newText) => file.apply([{ range: { start: file.find(piece), end: file.find(piece) }, newText }]),
      /** A further report on this version. */
      moreDiagnostics: () => new Promise((resolve) => listeners.set(uri, ({ diagnostics }) => resolve(diagnostics))),
      close: () => notify("didClose", { textDocument: { uri } }),
    };
    return file;
  }
  return { welcome, connection, exited, open };
}
