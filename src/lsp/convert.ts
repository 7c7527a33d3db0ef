// The service's answers in the protocol's terms.
import {
  type CodeAction,
  CodeActionKind,
  CompletionItemKind,
  DiagnosticSeverity,
  type DocumentSymbol,
  type Diagnostic as ProtocolDiagnostic,
  type Range,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import type { Completion, NameKind, OutlineEntry } from "../service/document.js";
import type { Diagnostic } from "../source/diagnostic.js";
import type { OpenFile } from "./open-file.js";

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
  "called downtime": "Event",
  calendar: "Event",
  cycle: "Event",
  network: "Module",
  node: "Field",
  argument: "Variable",
  local: "Variable",
  label: "EnumMember",
};

export function completionKind(kind: Completion["kind"]): CompletionItemKind {
  if (kind === "keyword") return CompletionItemKind.Keyword;
  return CompletionItemKind[kind === "function" ? "Function" : kind === "symbol" ? "Value" : kinds[kind]];
}

export function documentSymbol(file: OpenFile, { name, kind, span, extent, children }: OutlineEntry): DocumentSymbol {
  return {
    name,
    ...(kind === "section" ? { kind: SymbolKind.Method } : { kind: SymbolKind[kinds[kind]], detail: kind }),
    range: file.rangeOf(extent),
    selectionRange: file.rangeOf(span),
    children: children.map((child) => documentSymbol(file, child)),
  };
}

/** For an editor that cannot show a tree. */
export function flatten(uri: string, symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(uri, children, name),
  ]);
}

export function protocolDiagnostic(open: OpenFile, diagnostic: Diagnostic): ProtocolDiagnostic {
  const { severity, code, message, suggestion, notes } = diagnostic;
  return {
    range: open.rangeOf(open.file.spanOf(diagnostic)),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "mexec",
    message: suggestion ? `${message}\nhelp: ${suggestion}` : message,
    relatedInformation: notes.map((note) => ({
      location: { uri: open.uri, range: open.rangeOf(open.file.spanOf(note)) },
      message: note.message,
    })),
  };
}

/** The fixes for the mistakes on the lines of `range`. */
export function quickFixes(open: OpenFile, diagnostics: readonly Diagnostic[], range: Range): CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const shown = protocolDiagnostic(open, diagnostic);
    if (shown.range.end.line < range.start.line || shown.range.start.line > range.end.line) return [];
    return (diagnostic.fixes ?? []).map((fix, _, all) => ({
      title: fix.title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [shown],
      isPreferred: all.length === 1,
      edit: { changes: { [open.uri]: [open.textEdit({ span: open.file.spanOf(fix), text: fix.text })] } },
    }));
  });
}
