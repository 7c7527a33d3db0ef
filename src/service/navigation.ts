// Finds the mentions of a name, and renames them.
import { matchAt, word } from "../source/characters.js";
import { quote } from "../source/wording.js";
import { diagnose, isError } from "./diagnostics.js";
import type { Document, Edit, Mention } from "./document.js";
import { functions } from "./model/glossary/functions.js";
import { vocabulary } from "./model/glossary/vocabulary.js";
import { openDocument } from "./open.js";
import { applyEdits, askAt } from "./spans.js";

export function mentionAt({ mentions }: Document, offset: number): Mention | undefined {
  return askAt(mentions, offset, (mention) => mention);
}

/** All mentions of what is named at `offset`, with its definition. */
export function referencesAt(document: Document, offset: number): Mention[] {
  const wanted = mentionAt(document, offset)?.definition;
  return document.mentions.filter(({ definition }) => definition === wanted);
}

export function isDefining({ span, definition }: Mention): boolean {
  return span.start === definition.span.start;
}

type Renaming = { readonly edits: readonly Edit[] } | { readonly refusal: string };

/** Renames what is named at `offset`, unless any name in the file would then stand for something else. */
export function rename(document: Document, offset: number, name: string): Renaming {
  const mention = mentionAt(document, offset);
  if (!mention) return { refusal: "There is no declared name here." };
  if (name === "" || matchAt(word, name, 0) !== name) {
    return { refusal: `${quote(name)} is not a name: use letters, digits and \`_\`, and start with no digit.` };
  }
  const edits = referencesAt(document, offset).flatMap(({ span, isByNumber }) =>
    isByNumber ? [] : { span, text: name },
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
  return mentions.map(({ definition }, index) => {
    if (!firsts.has(definition)) firsts.set(definition, index);
    return firsts.get(definition) ?? index;
  });
}
