import { describeCharacter } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import type { Problem } from "../../source/problem.js";
import { joinSpans } from "../../source/source-file.js";
import { quote } from "../../source/wording.js";
import { isBuiltin } from "../builtins.js";
import { isAccumulator, type Token } from "./lexer.js";
import { tightComma } from "./lookahead.js";
import * as problems from "./problems.js";

const unsupportedPunctuation: ReadonlyMap<string, string> = new Map([
  ["{", "Blocks in braces"],
  ["}", "Blocks in braces"],
  ['"', "Strings"],
  ["'", "Strings"],
]);

const bothHint = "both of two conditions is `and(a, b)`";

/** Spellings of other languages that are two tokens here, by the token before and the one that is not expected. */
const pairHints: ReadonlyMap<string, string> = new Map([
  ["< >", "write `!=`"],
  ["= >", "write `>=`"],
  ["= <", "write `<=`"],
  ["* *", "a power is written `^`"],
]);

const wordHints: ReadonlyMap<string, string> = new Map([
  ["and", bothHint],
  ["or", "either of two conditions is `or(a, b)`"],
  ["mod", "a remainder is `mod(a, b)`"],
  ["for", "a range follows an assignment, or the value in `sum`, `product`, `min` or `max`: `sum(i for i = 1 to n)`"],
  ["step", "a range goes up in steps of 1: compute other steps from its index"],
  ["if", problems.choiceHint],
]);

const punctuationHints: ReadonlyMap<string, string> = new Map([
  ["=", "to compare, write `==`; an assignment starts its line"],
  ["!", "`a != b` compares, and `not(x)` negates a condition"],
  ["|", "a size is `abs(x)`, and either of two conditions is `or(a, b)`"],
  ["?", problems.choiceHint],
  ["[", "only the name of a list takes an index"],
  ["\u2264", "write `<=`"],
  ["\u2265", "write `>=`"],
  ["\u2260", "write `!=`"],
  ["%", "the down counter is `%0`, and a remainder is `mod(a, b)`"],
  ["@", "the up counter is `@0`"],
  ["&", "the last iteration's state is `&0`"],
  ["$", "the state is `$0`, and the arguments are `$1`, `$2`, ..."],
  ["\u00B2", "write a square as `^ 2`"],
]);

/** The likeliest explanation for the token at the cursor, where something else was `wanted`. */
export function explainUnexpected(cursor: Cursor<Token>, wanted: string): Problem {
  const found = cursor.peek();
  const { previous } = cursor;
  const comma = tightComma(cursor);
  if (comma) return problems.commaInNumber(comma);

  const construct = unsupportedPunctuation.get(found.key);
  if (construct === "Strings" && cursor.at("mexec", -2)) {
    return problems.unexpected(wanted, "a string", found.span, "write the name without quotes");
  }
  if (construct) return problems.unsupported(construct, found.span);
  if (previous.kind === "number" && previous.span.end === found.span.start && /^[ij]$/.test(found.key)) {
    return problems.complexNumber(joinSpans(previous.span, found.span));
  }
  return problems.unexpected(wanted, describe(found), found.span, hintFor(cursor, wanted));
}

function describe(token: Token): string {
  if (token.kind === "newline") return "the end of the line";
  if (token.kind === "end") return "the end of the file";
  return token.kind === "punctuation" && [...token.text].length === 1
    ? describeCharacter(token.text)
    : quote(token.text);
}

function hintFor(cursor: Cursor<Token>, wanted: string): string | undefined {
  const found = cursor.peek();
  const { previous } = cursor;
  if (found.key === "&" && cursor.at("&", 1)) return bothHint;
  const foreign = pairHints.get(`${previous.key} ${found.key}`) ?? wordHints.get(found.key);
  if (foreign) return foreign;
  if (found.key === "." && /^(?:length|size)$/.test(cursor.peek(1).key)) return problems.lengthHint;
  if (found.key === ":" && cursor.at("=", 1)) return problems.assignmentHint;
  if (found.kind === "newline" && /^[-+]$/.test(previous.key) && cursor.at(previous.key, -2)) {
    return `write \`x ${previous.key}= 1\``;
  }
  if (isBuiltin(previous.key) && found.kind !== "newline") {
    return `write \`${previous.key} : x\` as a clause's whole value, or \`${previous.key}(x)\` anywhere`;
  }
  if (isAccumulator(found) && previous.kind === "word") {
    return `in a statement, write ${quote(`${previous.text} = ${previous.text} ${found.key[0]} ...`)}`;
  }
  if (previous.kind === "number" && /^_?\d{3}(?!\d)/.test(found.text)) return "numbers take no thousands separators";
  const followsValue = previous.kind === "number" || previous.kind === "symbol" || /^[)\]]$/.test(previous.key);
  const startsValue =
    found.kind === "symbol" || found.key === "(" || (found.kind === "word" && found.key !== "end_macro");
  if (followsValue && startsValue && wanted !== "`,`") return "a product is written with `*`";
  return punctuationHints.get(found.key);
}
