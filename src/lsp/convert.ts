// The service's answers in the protocol's terms, and within what the editor has announced that it understands.
import {
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  CompletionItemKind,
  DiagnosticSeverity,
  type DocumentSymbol,
  type MarkupContent,
  type MarkupKind,
  type Diagnostic as ProtocolDiagnostic,
  type Range,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import type { Completion, LanguageName, NameKind, OutlineEntry, Passage } from "../service/document.js";
import type { Diagnostic } from "../source/diagnostic.js";
import type { OpenFile } from "./open-file.js";

export type Client = NonNullable<ClientCapabilities["textDocument"]>;

/** The protocol has no kinds for simulation, so these are the nearest of its icons. */
const kinds: Record<NameKind, keyof typeof SymbolKind & keyof typeof CompletionItemKind> = {
  macro: "Function",
  "text macro": "Constant",
  parameter: "Constant",
  scenario: "Enum",
  entity: "Class",
  location: "Struct",
  resource: "Interface",
  variable: "Variable",
  attribute: "Property",
  array: "Variable",
  distribution: "Function",
  table: "Function",
  file: "File",
  subroutine: "Function",
  function: "Function",
  constant: "Constant",
  "called downtime": "Event",
  measure: "Constant",
  calendar: "Event",
  cycle: "Event",
  network: "Module",
  node: "Field",
  argument: "Variable",
  local: "Variable",
  label: "EnumMember",
};

/** An editor that lists no kinds knows those of the protocol's first version. */
function isKnown(kind: number, announced: readonly number[] | undefined): boolean {
  return announced?.includes(kind) ?? kind <= 18;
}

export function completionKind(kind: Completion["kind"], client: Client): CompletionItemKind | undefined {
  const name = kind === "keyword" ? "Keyword" : kind === "symbol" ? "Value" : kinds[kind];
  const announced = client.completion?.completionItemKind?.valueSet;
  return [CompletionItemKind[name], CompletionItemKind.Variable].find((each) => isKnown(each, announced));
}

export function documentSymbol(
  file: OpenFile,
  { name, kind, span, extent, children }: OutlineEntry,
  client: Client,
): DocumentSymbol {
  const icon = kind === "section" ? SymbolKind.Method : SymbolKind[kinds[kind]];
  return {
    name,
    kind: isKnown(icon, client.documentSymbol?.symbolKind?.valueSet) ? icon : SymbolKind.Variable,
    ...(kind !== "section" && { detail: kind }),
    range: file.rangeOf(extent),
    selectionRange: file.rangeOf(span),
    children: children.map((child) => documentSymbol(file, child, client)),
  };
}

/** For an editor that cannot show a tree. */
export function flatten(uri: string, symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(uri, children, name),
  ]);
}

/** For an editor that cannot show related places, the notes become part of the message. */
export function protocolDiagnostic(open: OpenFile, diagnostic: Diagnostic, client: Client): ProtocolDiagnostic {
  const { severity, code, message, suggestion, notes } = diagnostic;
  const related = notes.map((note) => ({
    location: { uri: open.uri, range: open.rangeOf(open.file.spanOf(note)) },
    message: note.message,
  }));
  const showsRelated = client.publishDiagnostics?.relatedInformation;
  const remarks = showsRelated
    ? []
    : related.map((note) => `line ${note.location.range.start.line + 1}: ${note.message}`);
  return {
    range: open.rangeOf(open.file.spanOf(diagnostic)),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "mexec",
    message: [message, ...(suggestion ? [`help: ${suggestion}`] : []), ...remarks].join("\n"),
    ...(showsRelated && { relatedInformation: related }),
  };
}

/** The fixes for the mistakes on the lines of `range`. */
export function quickFixes(
  open: OpenFile,
  diagnostics: readonly Diagnostic[],
  range: Range,
  client: Client,
): CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const shown = protocolDiagnostic(open, diagnostic, client);
    if (shown.range.end.line < range.start.line || shown.range.start.line > range.end.line) return [];
    return (diagnostic.fixes ?? []).map((fix, _, all) => ({
      title: fix.title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [shown],
      ...(client.codeAction?.isPreferredSupport && { isPreferred: all.length === 1 }),
      edit: { changes: { [open.uri]: [open.textEdit({ span: open.file.spanOf(fix), text: fix.text })] } },
    }));
  });
}

/** `accepted` is what the editor said that it can show. */
export function markup(
  passages: readonly Passage[],
  language: LanguageName,
  accepted: readonly MarkupKind[] | undefined,
): MarkupContent | string {
  const plain = passages.map(({ text }) => text).join("\n\n");
  if (!accepted?.includes("markdown")) return accepted ? { kind: "plaintext", value: plain } : plain;
  return { kind: "markdown", value: markdownOfAll(passages, language) };
}

/** A bare string in a hover is Markdown, so it goes to an editor that has announced no format. */
export function hoverContents(
  passages: readonly Passage[],
  language: LanguageName,
  client: Client,
): MarkupContent | string {
  const accepted = client.hover?.contentFormat;
  return accepted ? markup(passages, language, accepted) : markdownOfAll(passages, language);
}

function markdownOfAll(passages: readonly Passage[], language: LanguageName): string {
  return passages.map((passage) => markdownOf(passage, language)).join("\n\n");
}

/** What the user wrote stays text: it can neither leave its fence nor become a link, an image or HTML. */
function markdownOf({ kind, text }: Passage, language: LanguageName): string {
  if (kind === "prose") return text;
  if (kind === "comment") return text.replace(/[\\`*_[\]<>&#|~]/g, "\\$&");
  const fence = "`".repeat(Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)) + 1);
  return `${fence}${language === "model" ? "sim" : "hmd"}\n${text}\n${fence}`;
}
