// Turns glossary entries and definitions into the parts of an answer.
import { commentOn } from "./comments.js";
import type { Completion, Definition, Passage } from "./document.js";
import { type Gloss, spellingOf } from "./glossary.js";
import { textAt } from "./spans.js";

/** More than this of the user's text is no help in a tooltip. */
export const longestPassage = 2000;
const longestDetail = 100;

export function passage(kind: Passage["kind"], text: string): Passage[] {
  return text === "" ? [] : [{ kind, text: shortened(text, longestPassage) }];
}

export function describeGloss({ form, meaning }: Gloss): Passage[] {
  return [...passage("code", form), ...passage("prose", meaning)];
}

export function describeDefinition(text: string, definition: Definition): Passage[] {
  return [...passage("code", textAt(text, definition.head)), ...passage("comment", commentOn(text, definition))];
}

export function offerGlosses<Entry extends Gloss>(
  glossary: ReadonlyMap<string, Entry> | undefined,
  kind: Completion["kind"],
  isWanted: (key: string, entry: Entry) => boolean = () => true,
): Completion[] {
  return [...(glossary ?? [])].flatMap(([key, entry]) =>
    isWanted(key, entry) ? { label: spellingOf(entry), kind, detail: entry.form, meaning: entry.meaning } : [],
  );
}

export function offerDefinition(text: string, { name, kind, head }: Definition): Completion {
  return { label: name, kind, detail: oneLine(textAt(text, head)) };
}

export function oneLine(code: string): string {
  return shortened(code, longestDetail).replace(/\s+/g, " ");
}

function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}...` : text;
}
