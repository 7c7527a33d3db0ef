import type { Highlight } from "../document.js";
import { highlight } from "../highlight.js";
import { contracts, functions, keywords, labels } from "./glossary.js";
import type { Names } from "./names.js";
import type { Line, Scan } from "./scan.js";
import { glossOf, isSymbol } from "./words.js";

export function highlightMacros({ text, lines }: Scan, { mentions }: Names): Highlight[] {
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
