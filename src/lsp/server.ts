// The language server: each request of the protocol, as a question to the service.
import {
  CodeActionKind,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { layoutEdits, obstaclesIn } from "../service/format.js";
import { isDefining, mentionAt, referencesAt, rename } from "../service/navigation.js";
import { passage } from "../service/passages.js";
import type { Checker } from "./checker.js";
import { type Client, completionKind, documentSymbol, flatten, hoverContents, markup, quickFixes } from "./convert.js";
import type { OpenFile } from "./open-file.js";
import { legend, semanticTokens } from "./semantic-tokens.js";
import { Workspace } from "./workspace.js";

const capabilitiesFor = (client: Client): ServerCapabilities => ({
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ["$", "&", "@", "%", "."] },
  signatureHelpProvider: { triggerCharacters: ["(", ",", ":"] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: client.rename?.prepareSupport ? { prepareProvider: true } : true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  semanticTokensProvider: { legend, full: true },
  codeActionProvider: client.codeAction?.codeActionLiteralSupport
    ? { codeActionKinds: [CodeActionKind.QuickFix] }
    : false,
});

export function serve(checker: Checker): void {
  const connection = createConnection(process.stdin, process.stdout);
  /** Made by `initialize`, so that edits before it are dropped. */
  let opened: Workspace | undefined;
  let isShutDown = false;
  let client: Client = {};

  const workspace = (): Workspace => {
    if (isShutDown) throw new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
    if (!opened) throw new ResponseError(ErrorCodes.ServerNotInitialized, "The server awaits `initialize`.");
    return opened;
  };

  const inFile =
    <Request extends { textDocument: TextDocumentIdentifier }, Answer>(
      answer: (file: OpenFile, request: Request) => Answer,
    ) =>
    (request: Request): NonNullable<Answer> | null => {
      const file = workspace().get(request.textDocument.uri);
      return (file && answer(file, request)) ?? null;
    };
  const atCursor = <Request extends TextDocumentPositionParams, Answer>(
    answer: (file: OpenFile, offset: number, request: Request) => Answer,
  ) => inFile((file, request: Request) => answer(file, file.offsetAt(request.position), request));

  connection.onInitialize((request) => {
    if (opened) throw new ResponseError(ErrorCodes.InvalidRequest, "`initialize` may be sent only once.");
    client = request.capabilities.textDocument ?? {};
    opened = new Workspace(connection, checker, client);
    return { capabilities: capabilitiesFor(client), serverInfo: { name: "mexec", version: PACKAGE_VERSION } };
  });

  connection.onShutdown(() => {
    workspace().close();
    isShutDown = true;
  });

  connection.onHover(
    atCursor((file, offset) => {
      const found = file.document.explain(offset);
      return (
        found && {
          range: file.rangeOf(found.span),
          contents: hoverContents(found.passages, file.source.language, client),
        }
      );
    }),
  );

  connection.onCompletion(
    atCursor((file, offset, { context }) => {
      const trigger = context?.triggerCharacter;
      // In a model, `$` and `@` are operators; in a macro, `.` is a decimal point.
      if (trigger && (trigger === ".") !== (file.source.language === "model")) return [];
      const found = file.document.complete(offset);
      if (!found) return [];
      // Helix narrows a list by letters and digits alone, and would offer everything after `&`.
      const options = found.options.filter(({ label }) => !trigger || trigger === "." || label.startsWith(trigger));
      const range = file.rangeOf(found.span);
      const accepted = client.completion?.completionItem?.documentationFormat;
      return options.map(({ label, kind, detail, meaning }, index) => ({
        label,
        kind: completionKind(kind, client),
        detail,
        documentation: meaning && markup(passage("prose", meaning), file.source.language, accepted),
        sortText: String(index).padStart(6, "0"),
        textEdit: { range, newText: label },
      }));
    }),
  );

  connection.onSignatureHelp(
    atCursor((file, offset) => {
      const found = file.document.signature(offset);
      if (!found) return undefined;
      const { label, passages, active } = found;
      const wishes = client.signatureHelp?.signatureInformation;
      const parameters = found.parameters.map(({ start, end }) => ({
        label: wishes?.parameterInformation?.labelOffsetSupport
          ? ([start, end] as [number, number])
          : label.slice(start, end),
      }));
      const documentation = markup(passages, file.source.language, wishes?.documentationFormat);
      return { signatures: [{ label, parameters, documentation }], activeSignature: 0, activeParameter: active };
    }),
  );

  connection.onDefinition(
    atCursor((file, offset) => {
      const found = mentionAt(file.document, offset);
      return found && { uri: file.uri, range: file.rangeOf(found.definition.span) };
    }),
  );

  connection.onReferences(
    atCursor((file, offset, { context }) =>
      referencesAt(file.document, offset)
        .filter((mention) => context.includeDeclaration || !isDefining(mention))
        .map(({ span }) => ({ uri: file.uri, range: file.rangeOf(span) })),
    ),
  );

  connection.onDocumentHighlight(
    atCursor((file, offset) => referencesAt(file.document, offset).map(({ span }) => ({ range: file.rangeOf(span) }))),
  );

  connection.onPrepareRename(
    atCursor((file, offset) => {
      const found = mentionAt(file.document, offset);
      return found && { range: file.rangeOf(found.span), placeholder: found.definition.name };
    }),
  );

  connection.onRenameRequest(
    atCursor((file, offset, { newName }) => {
      const result = rename(file.document, offset, newName);
      if ("refusal" in result) return new ResponseError<void>(LSPErrorCodes.RequestFailed, result.refusal);
      return { changes: { [file.uri]: result.edits.map((edit) => file.textEdit(edit)) } };
    }),
  );

  connection.onDocumentSymbol(
    inFile((file) => {
      const symbols = file.document.outline().map((entry) => documentSymbol(file, entry, client));
      return client.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flatten(file.uri, symbols);
    }),
  );

  // A file that cannot be formatted already shows why, and saving it should raise no further complaint.
  connection.onDocumentFormatting(
    inFile(async (file) => {
      // The other thread may still be checking this version, so the layout goes first.
      const edits = layoutEdits(file.source);
      const obstacles = obstaclesIn(file.source, await workspace().diagnosticsOf(file));
      return obstacles.length > 0 ? null : edits.map((edit) => file.textEdit(edit));
    }),
  );

  connection.onCodeAction(
    inFile(async (file, { range, context: { only } }) =>
      !client.codeAction?.codeActionLiteralSupport || (only && !only.includes(CodeActionKind.QuickFix))
        ? []
        : quickFixes(file, await workspace().shownFor(file), range, client),
    ),
  );

  connection.languages.semanticTokens.on(({ textDocument }) => {
    const file = workspace().get(textDocument.uri);
    return file ? semanticTokens(file, client.semanticTokens?.tokenTypes) : { data: [] };
  });

  connection.listen();
}
