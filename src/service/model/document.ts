import { shapeOfName } from "../../model/syntax/repetition/forms.js";
import type { Definition, Document, Highlight, Mention, OutlineEntry } from "../document.js";
import { highlight } from "../highlight.js";
import { oneLine } from "../passages.js";
import { textAt } from "../spans.js";
import { completeAt } from "./complete.js";
import { builtInAt, explainAt, signatureAt } from "./explain.js";
import { Names } from "./names.js";
import { Reading, spanOfWords } from "./reading.js";
import type { Block, Word } from "./word.js";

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
    outline: () => underLoops(reading, outlineOf(reading, names)),
    explain: (offset) => explainAt(reading, names, offset),
    complete: (offset) => completeAt(reading, names, offset),
    signature: (offset) => signatureAt(reading, names, offset),
    entanglement: (definition) => (names.isEntangled(definition) ? describeEntanglement(definition) : undefined),
  };
}

function mentionsOf({ words }: Reading, names: Names): Mention[] {
  const families = familiesIn(words, names);
  const mentions: Mention[] = [];
  for (const word of words) {
    if (word.template && word.template.first !== word) continue;
    const own = names.definitionOf(word);
    const key = families.size > 0 && word.token.kind === "word" ? familyKey(word, own) : "";
    // A name of a family may be of a pass that was not read, or that only another value of a parameter brings.
    const definition = own ?? families.get(key);
    const span = word.nameSpan;
    if (!definition) continue;
    if (!families.has(key)) mentions.push({ span, definition });
    else {
      const stem = { start: span.start, end: span.start + word.token.text.search(/\d|$/) };
      mentions.push({ span, definition, family: { key, stem } });
    }
  }
  return mentions;
}

/** One definition of each family. */
function familiesIn(words: readonly Word[], names: Names): Map<string, Definition> {
  const families = new Map<string, Definition>();
  for (const word of words) {
    const definition = word.template?.first === word ? names.definitionOf(word) : undefined;
    const key = definition && familyKey(word, definition);
    if (key && !families.has(key)) families.set(key, definition);
  }
  return families;
}

/** Nodes have names of their own. */
function familyKey({ template, key }: Word, definition: Definition | undefined): string {
  return (definition?.kind === "node" ? "." : "") + (template?.shape ?? shapeOfName(key));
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

/** Puts the entries inside each `for` under an entry for it. One among the rows of a declaration has none. */
function underLoops(reading: Reading, entries: OutlineEntry[]): OutlineEntry[] {
  const loops = reading.loops.filter(({ first }) => !reading.words[first]?.block);
  if (loops.length === 0) return entries;
  const ofLoops = loops.map(({ first, headLast, last }) => {
    const [span, extent] = [spanOfWords(reading, first, headLast), spanOfWords(reading, first, last)];
    return {
      name: oneLine(textAt(reading.text, span)),
      kind: "section" as const,
      span,
      extent,
      children: [] as OutlineEntry[],
    };
  });
  const top: OutlineEntry[] = [];
  const open: typeof ofLoops = [];
  const isLoop = new Set<OutlineEntry>(ofLoops);
  for (const entry of [...entries, ...ofLoops].sort((left, right) => left.extent.start - right.extent.start)) {
    while ((open.at(-1)?.extent.end ?? Infinity) < entry.extent.end) open.pop();
    (open.at(-1)?.children ?? top).push(entry);
    if (isLoop.has(entry)) open.push(entry as (typeof ofLoops)[number]);
  }
  return top;
}
