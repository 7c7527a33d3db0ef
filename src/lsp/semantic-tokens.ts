// Colours for editors that read no TextMate grammar, and for names, which no grammar can tell apart.
import { type SemanticTokens, SemanticTokensBuilder, type SemanticTokensLegend } from "vscode-languageserver";
import type { Highlight } from "../service/document.js";
import { lineEndAt } from "../service/spans.js";
import type { OpenFile } from "./open-file.js";

const types: Record<Highlight["style"], string> = {
  keyword: "keyword",
  control: "keyword",
  function: "function",
  symbol: "parameter",
  number: "number",
  string: "string",
  comment: "comment",
  macro: "function",
  "text macro": "macro",
  parameter: "macro",
  constant: "macro",
  scenario: "enum",
  entity: "class",
  location: "struct",
  resource: "interface",
  variable: "variable",
  attribute: "property",
  array: "variable",
  distribution: "function",
  table: "function",
  file: "variable",
  subroutine: "function",
  "called downtime": "event",
  measure: "variable",
  calendar: "event",
  cycle: "event",
  network: "namespace",
  node: "enumMember",
  argument: "parameter",
  local: "variable",
  label: "enumMember",
};

export const legend: SemanticTokensLegend = { tokenTypes: [...new Set(Object.values(types))], tokenModifiers: [] };

/** `known` are the types that the editor has announced, if it has. */
export function semanticTokens(file: OpenFile, known: readonly string[] | undefined): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { span, style } of file.document.highlights()) {
    if (known && !known.includes(types[style])) continue;
    // A token of the protocol's lies within one line.
    for (let { start } = span; start < span.end; ) {
      const end = style === "comment" ? Math.min(span.end, lineEndAt(file.source.text, start)) : span.end;
      const { line, character } = file.positionAt(start);
      if (end > start) builder.push(line, character, end - start, legend.tokenTypes.indexOf(types[style]), 0);
      start = end + 1;
    }
  }
  return { data: builder.build().data };
}
