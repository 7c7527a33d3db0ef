import type { Definition, Document, Highlight, OutlineEntry } from "../document.js";
import { highlight } from "../highlight.js";
import { oneLine } from "../passages.js";
import { textAt } from "../spans.js";
import { completeAt } from "./complete.js";
import { builtInAt, explainAt, signatureAt } from "./explain.js";
import { Names } from "./names.js";
import { type Block, Reading, spanOfWords } from "./reading.js";

export function openModel(text: string): Document {
  const reading = new Reading(text);
  const names = new Names(reading);
  return {
    language: "model",
    text,
    mentions: names.mentions,
    highlights: () => highlightModel(reading, names),
    outline: () => outlineOf(reading, names),
    explain: (offset) => explainAt(reading, names, offset),
    complete: (offset) => completeAt(reading, names, offset),
    signature: (offset) => signatureAt(reading, names, offset),
    entanglement: (definition) => (names.entangled.has(definition) ? describeEntanglement(definition) : undefined),
  };
}

function describeEntanglement({ name }: Definition): string {
  return `\`${name}\` is also in the text of a macro, where its meaning depends on where the macro is used.`;
}

function highlightModel(reading: Reading, { meanings }: Names): Highlight[] {
  return highlight(reading.text, reading.words, (word) => {
    const { kind, text } = word.token;
    if (kind === "number" || kind === "string") return kind;
    if (kind !== "word") return text === "/*" ? "comment" : undefined;
    const meaning = meanings[word.index];
    if (meaning !== "keyword") return meaning?.kind ?? (builtInAt(reading, word) && "function");
    return word.note?.phrase.kind === "statement" || word.key === "do" ? "control" : "keyword";
  });
}

/** An entry for each declared name and each section. Under it go its arguments, locals, labels or nodes. */
function outlineOf(reading: Reading, { homes }: Names): OutlineEntry[] {
  const declared = new Map<Block | undefined, OutlineEntry[]>(reading.blocks.map((block) => [block, []]));
  for (const [{ name, kind, span }, { block }] of homes)
    declared.get(block)?.push({ name, kind, span, extent: span, children: [] });
  return reading.blocks.flatMap((block): OutlineEntry | OutlineEntry[] => {
    const head = spanOfWords(reading, block.first, block.headLast);
    const extent = spanOfWords(reading, block.first, block.last);
    const entries = declared.get(block) ?? [];
    const [first, ...others] = entries;
    if (block.phrase.keyword === "entity" && others.length > 0) return entries;
    const isNamed = first?.span.start === reading.words[block.first + 1]?.span.start && block.headLast > block.first;
    if (first && isNamed) return { ...first, extent, children: others };
    return { name: oneLine(textAt(reading.text, head)), kind: "section", span: head, extent, children: entries };
  });
}
