// What was probably meant by a token that the parser did not expect: mostly habits from other languages.
import type { Cursor } from "../../source/cursor.js";
import type { Advice, Fix } from "../../source/problem.js";
import { replacement } from "../../source/wording.js";
import { joinPlaces, type Token } from "./token.js";
import { reservedWords } from "./words.js";

interface Hint {
  readonly found: RegExp;
  /** The key of the token before. */
  readonly after?: RegExp;
  readonly suggestion: string;
  readonly mend?: (cursor: Cursor<Token>) => Fix[] | undefined;
}

const units: Readonly<Record<string, string>> = { s: "SEC", m: "MIN", h: "HR", d: "DAY", w: "WK" };

const hints: readonly Hint[] = [
  {
    found: /^(s|secs|seconds?|mins|minutes?|h|hrs|hours?|days|wks|weeks?)$/,
    suggestion: "the units are SEC, MIN, HR, DAY and WK",
    mend: (cursor) => replacement(cursor.peek().span, units[cursor.peek().key.charAt(0)] as string),
  },
  {
    found: /^[-+\d]/,
    after: /^(sec|min|hr|day|wk)$/,
    suggestion: "a time has one unit, at its end: `90 MIN`, or `1:30:00`",
  },
  { found: /^=$/, after: /^=$/, suggestion: "compare with a single `=`", mend: becomes("") },
  { found: /^=$/, after: /^[-+]$/, suggestion: "add with `INC x, n`, and subtract with `DEC x, n`" },
  { found: /^[<>]$/, after: /^=$/, suggestion: "the comparisons are `<=` and `>=`" },
  { found: /^!$/, suggestion: "write `<>` or `NOT`", mend: mendNegation },
  { found: /^[&|]$/, suggestion: "write `AND` or `OR`", mend: mendConnective },
  {
    found: /^%$/,
    suggestion: "a remainder is `MOD`, and a probability is a number from 0 to 1",
    mend: mendRemainder,
  },
  {
    found: /^\^$/,
    suggestion: "a power is `**`; `^` means WAIT, and begins a line, an arm or a block",
    mend: becomes("**"),
  },
  {
    found: /^\{$/,
    after: /^(?!then$|else$|do$)\w/,
    suggestion: "`{k}` is part of a name only in a model that has a `for`, and with no space before it",
  },
  { found: /^;$/, suggestion: "statements have no terminator", mend: becomes("") },
  { found: /^'$/, suggestion: "strings take double quotes" },
  { found: /^(endif|end_if)$/, suggestion: "IF has no closing word; put several statements in BEGIN .. END" },
  { found: /^elseif$/, suggestion: "write `ELSE IF`", mend: becomes("ELSE IF") },
  {
    found: /^move$/,
    suggestion: "move logic follows `do` on the routing line; put several lines of it in BEGIN .. END",
  },
];

/** For the token at the cursor. */
export function hintAt(cursor: Cursor<Token>): Advice | undefined {
  const token = cursor.peek();
  if (token.kind === "string") return undefined;
  const text = token.text.toLowerCase();
  const hint = hints.find(({ found, after }) => found.test(text) && (after?.test(cursor.previous.key) ?? true));
  return hint && { suggestion: hint.suggestion, fixes: hint.mend?.(cursor) };
}

function becomes(text: string): (cursor: Cursor<Token>) => Fix[] {
  return (cursor) => replacement(cursor.peek().span, text);
}

/** Puts a word in place of `length` symbols, with a blank on each side where it would touch its neighbour. */
function spellOut(cursor: Cursor<Token>, length: number, word: string): Fix[] {
  const span = joinPlaces(cursor.peek().span, cursor.peek(length - 1).span);
  const before = cursor.previous.span.end === span.start && cursor.previous.key !== "(" ? " " : "";
  return replacement(span, before + word + (cursor.peek(length).span.start === span.end ? " " : ""));
}

function mendNegation(cursor: Cursor<Token>): Fix[] {
  if (!cursor.at("=", 1)) return spellOut(cursor, 1, "NOT");
  return replacement(joinPlaces(cursor.peek().span, cursor.peek(1).span), "<>");
}

function mendConnective(cursor: Cursor<Token>): Fix[] {
  const { text } = cursor.peek();
  return spellOut(cursor, cursor.peek(1).text === text ? 2 : 1, text === "&" ? "AND" : "OR");
}

/** `30%` is more likely a probability. */
function mendRemainder(cursor: Cursor<Token>): Fix[] | undefined {
  const { kind, key, startsLine } = cursor.peek(1);
  const hasOperand = !startsLine && (kind === "number" || key === "(" || (kind === "word" && !reservedWords.has(key)));
  return hasOperand ? spellOut(cursor, 1, "MOD") : undefined;
}
