import type { Definition, Document, Highlight, Mention, OutlineEntry } from "../document.js";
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
  let mentions: Mention[] | undefined;
  return {
    language: "model",
    text,
    get mentions() {
      mentions ??= mentionsOf(reading, names);
      return mentions;
    },
    highlights: () => highlightModel(reading, names),
    outline: () => outlineOf(reading, names),
    explain: (offset) => explainAt(reading, names, offset),
    complete: (offset) => completeAt(reading, names, offset),
    signature: (offset) => signatureAt(reading, names, offset),
    entanglement: (definition) => (names.isEntangled(definition) ? describeEntanglement(definition) : undefined),
  };
}

function mentionsOf({ words }: Reading, names: Names): Mention[] {
  const mentions: Mention[] = [];
  for (const word of words) {
    const definition = names.definitionOf(word);
    if (definition) mentions.push({ span: word.nameSpan, definition });
  }
  return mentions;
}

function describeEntanglement({ name }: Definition): string {
  return `\`${name}\` is also in the text of a macro, where its meaning depends on where the macro is used.`;
}

function highlightModel(reading: Reading, names: Names): Highlight[] {
  return highlight(reading.text, reading.words, (word) => {
    const { kind, text } = word.token;
    if (kind === "number" || kind === "string") return kind;
    if (kind !== "word") return text === "/*" ? "comment" : undefined;
    const meaning = names.meaningOf(word);
    if (meaning !== "keyword") return meaning?.kind ?? (builtInAt(reading, word) && "function");
    return word.notes?.phrases[word.position]?.kind === "statement" || word.key === "do" ? "control" : "keyword";
  });
}

/** An entry for each declared name and each section. Under it go its arguments, locals, labels or nodes. */
function outlineOf(reading: Reading, { definitions }: Names): OutlineEntry[] {
  const declared = new Map<Block | undefined, OutlineEntry[]>(reading.blocks.map((block) => [block, []]));
  for (const [{ block }, { name, kind, span }] of [...definitions].sort(([left], [right]) => left.index - right.index))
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
