import { closers, declarations } from "./declarations.js";
import { type Keyword, timeUnits } from "./keyword.js";
import { repetition } from "./repetition.js";
import { connectives, routingHead, routingLine, statements } from "./statements.js";

/** The words that can follow a keyword within its head or statement, at any depth. */
export function wordsAfter({ words, choices, inBrackets }: Keyword): string[] {
  const inner = [words, choices, inBrackets].flatMap((keywords) => [...(keywords ?? [])]);
  return inner.flatMap(([key, keyword]) => [key, ...wordsAfter(keyword)]);
}

const rows = [...declarations.values()].flatMap((declaration) => [...(declaration.rows ?? [])]);
const phrases = [...declarations, ...rows, ...statements, ...connectives, ...closers, ...repetition, ...timeUnits];

/** Every word that is a keyword somewhere. */
export const vocabulary: ReadonlySet<string> = new Set([
  ...phrases.flatMap(([key, keyword]) => [key, ...wordsAfter(keyword)]),
  ...["routing", ...wordsAfter(routingHead), ...wordsAfter(routingLine)],
]);
