import { describeCharacter } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import type { Problem } from "../../source/problem.js";
import { joinSpans, type Span } from "../../source/source-file.js";
import { quote } from "../../source/wording.js";
import { isBuiltin } from "../builtins.js";
import type { Token } from "./lexer.js";
import * as problems from "./problems.js";

const unsupportedPunctuation: ReadonlyMap<string, string> = new Map([
  ["[", "Arrays"],
  ["]", "Arrays"],
  ["{", "Blocks in braces"],
  ["}", "Blocks in braces"],
  ['"', "Strings"],
  ["'", "Strings"],
]);

const punctuationHints: ReadonlyMap<string, string> = new Map([
  ["<", "compare with `below : a, b`"],
  [">", "compare with `above : a, b`"],
  ["%", "the down counter is `%0`, and a remainder is `mod(a, b)`"],
  ["@", "the up counter is `@0`"],
  ["&", "the last iteration's state is `&0`"],
  ["$", "the state is `$0`, and the arguments are `$1`, `$2`, ..."],
  ["\u00B2", "write a square as `^ 2`"],
]);

/** The span of `1,5`, if the cursor is at a comma that has digits right on each side. */
export function tightComma(cursor: Cursor<Token>): Span | undefined {
  const { previous } = cursor;
  const next = cursor.peek(1);
  const isTight = cursor.at(",") && next.span.start === previous.span.end + 1;
  return isTight && /^\d+$/.test(previous.text) && /^\d[^.]*$/.test(next.text)
    ? joinSpans(previous.span, next.span)
    : undefined;
}

/** The likeliest explanation for the token at the cursor, where something else was `wanted`. */
export function explainUnexpected(cursor: Cursor<Token>, wanted: string): Problem {
  const found = cursor.peek();
  const { previous } = cursor;
  const comma = tightComma(cursor);
  if (comma) return problems.decimalComma(comma);

  const construct = unsupportedPunctuation.get(found.key);
  if (construct) return problems.unsupported(construct, found.span);
  if (previous.kind === "number" && previous.span.end === found.span.start && /^[ij]$/.test(found.key)) {
    return problems.unsupported("Complex numbers", joinSpans(previous.span, found.span));
  }
  return problems.unexpected(wanted, describe(found), found.span, hintFor(found, previous));
}

function describe(token: Token): string {
  if (token.kind === "newline") return "the end of the line";
  if (token.kind === "end") return "the end of the file";
  return token.kind === "punctuation" && [...token.text].length === 1
    ? describeCharacter(token.text)
    : quote(token.text);
}

function hintFor(found: Token, previous: Token): string | undefined {
  if (found.key === "*" && previous.key === "*") return "a power is written `^`";
  if (isBuiltin(previous.key)) {
    return `write \`${previous.key} : x\` as a clause's whole value, or \`${previous.key}(x)\` anywhere`;
  }
  return punctuationHints.get(found.key);
}
