import { joinSpans } from "../../source/source-file.js";
import type { Definition, Document, Highlight, OutlineEntry } from "../document.js";
import { highlight } from "../highlight.js";
import { completeAt } from "./complete.js";
import { explainAt } from "./explain.js";
import { contracts, functions, keywords, labels } from "./glossary.js";
import { bindNames, type Names } from "./names.js";
import { type Line, type Scan, scanMacros } from "./scan.js";
import { signatureAt } from "./signature.js";
import { glossOf, isSymbol } from "./words.js";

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

function highlightMacros({ text, lines }: Scan, { mentions }: Names): Highlight[] {
  const kinds = new Map(mentions.map(({ span, definition }) => [span.start, definition.kind]));
  const tokens = lines.flatMap((line) => line.tokens.map(({ span }, index) => ({ span, line, index })));
  return highlight(text, tokens, ({ span, line, index }) => {
    const token = line.tokens[index] as Line["tokens"][number];
    if (isSymbol(line, token)) return "symbol";
    if (token.kind !== "word") return token.kind === "number" || token.kind === "string" ? token.kind : undefined;
    if (kinds.has(span.start)) return kinds.get(span.start);
    const gloss = glossOf(line, index);
    if (!gloss) return undefined;
    if (gloss === functions.get(token.key)) return "function";
    if (gloss === labels.get(token.key) || token.key === "rexec" || line.rangeWords.has(token)) return "control";
    if (gloss === contracts.get(token.key)) return "control";
    return gloss === keywords.get(token.key) ? "keyword" : "number";
  });
}

/** An entry for each macro, with its parameters and variables under it, and for each constant, function and variable of the file. */
function outlineOf({ macros, constants, functions, scopes }: Names): OutlineEntry[] {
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
  const variables = [...constants.values(), ...functions.values(), ...(scopes.get(undefined)?.values() ?? [])].map(
    leaf,
  );
  return [...entries, ...variables].sort((left, right) => left.span.start - right.span.start);
}
