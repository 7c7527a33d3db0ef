// Finds the mentions of a name, and renames them.
import { matchAt, word } from "../source/characters.js";
import { quote } from "../source/wording.js";
import { diagnose, isError } from "./diagnostics.js";
import type { Document, Edit, Mention } from "./document.js";
import { functions } from "./model/glossary/functions.js";
import { vocabulary } from "./model/glossary/vocabulary.js";
import { openDocument } from "./open.js";
import { applyEdits, askAt, textAt } from "./spans.js";

export function mentionAt({ mentions }: Document, offset: number): Mention | undefined {
  return askAt(mentions, offset, (mention) => mention);
}

/** All mentions of what is named at `offset`, with its definition. */
export function referencesAt(document: Document, offset: number): Mention[] {
  const mention = mentionAt(document, offset);
  return mention ? document.mentions.filter((other) => groupOf(other) === groupOf(mention)) : [];
}

/** What the mentions that are renamed together have in common. */
function groupOf({ definition, family }: Mention): unknown {
  return family?.key ?? definition;
}

export function isDefining({ span, definition }: Mention): boolean {
  return span.start === definition.span.start;
}

type Renaming = { readonly edits: readonly Edit[] } | { readonly refusal: string };

/** Renames what is named at `offset`, unless any name in the file would then stand for something else. */
export function rename(document: Document, offset: number, typed: string): Renaming {
  const mention = mentionAt(document, offset);
  if (!mention) return { refusal: "There is no declared name here." };
  const name = mention.family ? stemIn(typed, [mention.definition.name, textAt(document.text, mention.span)]) : typed;
  if (name === "" || matchAt(word, name, 0) !== name) {
    return { refusal: `${quote(name)} is not a name: use letters, digits and \`_\`, and start with no digit.` };
  }
  const edits = referencesAt(document, offset).flatMap(({ span, isByNumber, family }) =>
    isByNumber ? [] : { span: family?.stem ?? span, text: name },
  );
  const renamed = openDocument(document.language, applyEdits(document.text, edits));
  if (!bindAlike(document, renamed)) return { refusal: `${quote(name)} already means something else here.` };

  const counterpart = renamed.mentions[document.mentions.indexOf(mention)] ?? mention;
  const entanglement = document.entanglement(mention.definition) ?? renamed.entanglement(counterpart.definition);
  if (entanglement) return { refusal: entanglement };
  // Where a name is spelt like a keyword, the compiler has the last word on which it is.
  if (document.language === "model" && !isModelWord(name) && !isModelWord(mention.definition.name)) return { edits };
  const errors = diagnose(renamed).filter(isError);
  const isWorse = errors.length > 0 && errors.length > diagnose(document).filter(isError).length;
  return isWorse ? { refusal: `The file would no longer compile. ${errors[0]?.message}` } : { edits };
}

/** `Lathe{k}` or `Lathe3`, typed over `Mill{k}` or `Mill3`, gives the stem `Lathe`. */
function stemIn(typed: string, spellings: readonly string[]): string {
  const tails = spellings.map((spelling) => spelling.replace(/^[^\d{]*/, ""));
  const tail = tails.find((candidate) => candidate !== "" && typed.endsWith(candidate));
  return tail ? typed.slice(0, -tail.length) : typed;
}

function isModelWord(name: string): boolean {
  return vocabulary.has(name.toLowerCase()) || functions.has(name.toLowerCase());
}

/** Whether the mentions of two documents fall into the same groups. */
function bindAlike(before: Document, after: Document): boolean {
  const [left, right] = [groupsOf(before), groupsOf(after)];
  return left.length === right.length && left.every((group, index) => group === right[index]);
}

function groupsOf({ mentions }: Document): number[] {
  const firsts = new Map<unknown, number>();
  return mentions.map(groupOf).map((group, index) => {
    if (!firsts.has(group)) firsts.set(group, index);
    return firsts.get(group) ?? index;
  });
}
