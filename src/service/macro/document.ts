import { joinSpans } from "../../source/source-file.js";
import type { Definition, Document, OutlineEntry } from "../document.js";
import { completeAt } from "./complete.js";
import { explainAt } from "./explain.js";
import { highlightMacros } from "./highlights.js";
import { bindNames, type Names } from "./names.js";
import { type Line, scanMacros } from "./scan.js";
import { signatureAt } from "./signature.js";

export function openMacros(text: string): Document {
  const scan = scanMacros(text);
  const names = bindNames(scan);
  return {
    language: "macro",
    text,
    mentions: names.mentions,
    highlights: () => highlightMacros(scan, names),
    outline: () => outlineOf(names),
    explain: (offset) => explainAt(scan, names, offset),
    complete: (offset) => completeAt(scan, names, offset),
    signature: (offset) => signatureAt(scan, names, offset),
    entanglement: () => undefined,
  };
}

function outlineOf({ macros, scopes }: Names): OutlineEntry[] {
  const leaf = ({ name, kind, span, head }: Definition): OutlineEntry => ({
    name,
    kind,
    span,
    extent: head,
    children: [],
  });
  const entries = [...macros.values()].map(({ definition, lines }) => ({
    ...leaf(definition),
    extent: joinSpans(definition.head, (lines.at(-1) as Line).span),
    children: [...(scopes.get(lines)?.values() ?? [])].map(leaf),
  }));
  const variables = [...(scopes.get(undefined)?.values() ?? [])].map(leaf);
  return [...entries, ...variables].sort((left, right) => left.span.start - right.span.start);
}
