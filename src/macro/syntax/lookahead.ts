// Looks at the tokens ahead of the cursor, to explain a mistake. Nothing here consumes one.
import { meaningOfCommas } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import { joinSpans, type Span } from "../../source/source-file.js";
import { bracketChange, endsLine, isAssigning, type Token } from "./lexer.js";
import type { TightComma } from "./tree.js";

/** All of `1,5` or `1,000,000`, if the cursor is at the first comma. */
export function tightComma(cursor: Cursor<Token>): TightComma | undefined {
  let { text, span } = cursor.previous;
  let found: TightComma | undefined;
  for (let ahead = 0; ahead < 2 * maxGroups && cursor.at(",", ahead); ahead += 2) {
    const group = cursor.peek(ahead + 1);
    if (group.span.start !== span.end + 1) break;
    text += `,${group.text}`;
    span = { start: span.start, end: group.span.end };
    const meaning = meaningOfCommas(text);
    if (!meaning) break;
    found = { meaning, text, isInList: isListOpen(cursor), span };
  }
  return found;
}

/** Whether a call or a list begins on the line, before the cursor. Every comma of a long list asks, so it looks only so far. */
function isListOpen(cursor: Cursor<Token>): boolean {
  for (let back = -1; !endsLine(cursor.peek(back)); back--) {
    if (back < -furthestLookBack) return true;
    const { key } = cursor.peek(back);
    if (key === "[" || ((key === "(" || key === ":") && cursor.peek(back - 1).kind === "word")) return true;
  }
  return false;
}

const furthestLookBack = 50;

/** Enough for any count that someone would spell out. */
const maxGroups = 10;

/** The number of arguments in the list that the `(` or `:` so many tokens from the cursor opens. */
export function countArguments(cursor: Cursor<Token>, opening = 0): number {
  let count = cursor.at(")", opening + 1) ? 0 : 1;
  let depth = 0;
  for (let ahead = opening + 1; depth >= 0 && !endsLine(cursor.peek(ahead)) && !cursor.at(";", ahead); ahead++) {
    if (cursor.at("(", ahead) || cursor.at("[", ahead)) depth++;
    if (cursor.at(")", ahead) || cursor.at("]", ahead)) depth--;
    if (cursor.at(",", ahead) && depth === 0) count++;
  }
  return count;
}

/** Whether a macro of this name begins somewhere above the cursor. */
export function isMacroAbove(cursor: Cursor<Token>, name: string): boolean {
  for (let back = -2; cursor.peek(back).kind !== "end"; back--) {
    if (cursor.at("macro", back) && cursor.peek(back + 1).text === name) return true;
  }
  return false;
}

/** Whether `x =`, `x +=` or `x, v[i] =` starts at the cursor. */
export function isAssignmentAhead(cursor: Cursor<Token>): boolean {
  for (let ahead = 0; cursor.peek(ahead).kind === "word"; ahead++) {
    ahead = cursor.at("[", ahead + 1) ? pastBrackets(cursor, ahead + 1) : ahead + 1;
    if (!cursor.at(",", ahead)) return isAssigning(cursor.peek(ahead));
  }
  return false;
}

/** What kind of definition starts so many tokens `ahead`, if any does. */
export function definitionAhead(cursor: Cursor<Token>, ahead = 0): "constant" | "function" | undefined {
  if (cursor.at("const", ahead) && cursor.peek(ahead + 1).kind === "word") return "constant";
  const isHead = cursor.peek(ahead).kind === "word" && cursor.at("(", ahead + 1);
  return isHead && cursor.at("=", pastBrackets(cursor, ahead + 1)) ? "function" : undefined;
}

/** The `i` of a `for i =` further on, in the same line and brackets as the token so far `ahead`. */
export function indexAhead(cursor: Cursor<Token>, ahead: number): string | undefined {
  for (
    let at = ahead;
    !endsLine(cursor.peek(at)) && bracketChange(cursor.peek(at)) >= 0;
    at = pastBrackets(cursor, at)
  ) {
    const { kind, text } = cursor.peek(at + 1);
    if (cursor.at("for", at) && kind === "word" && cursor.at("=", at + 2)) return text.normalize();
  }
  return undefined;
}

/** How far ahead the token is that follows this one or, if this opens a bracket, the one that closes it. */
function pastBrackets(cursor: Cursor<Token>, ahead: number): number {
  let at = ahead;
  let depth = 0;
  do depth += bracketChange(cursor.peek(at++));
  while (depth > 0 && !endsLine(cursor.peek(at)));
  return at;
}

/** All of HMD's `<1 % 3>`, if the cursor is at its `<`. */
export function complexLiteral(cursor: Cursor<Token>): Span | undefined {
  let hasParts = false;
  for (let ahead = 1; !endsLine(cursor.peek(ahead)); ahead++) {
    const { text, span } = cursor.peek(ahead);
    if (text === ">") return hasParts ? joinSpans(cursor.peek().span, span) : undefined;
    hasParts ||= text.startsWith("%");
  }
  return undefined;
}

/** The number of tokens in a misspelt `end_macro` that stands alone at the cursor; else 0. */
export function misspeltEndLength(cursor: Cursor<Token>): number {
  if (!cursor.peek().key.startsWith("end")) return 0;
  const spelling = misspeltEnds.find((keys) => {
    const isAlone = endsLine(cursor.peek(keys.length)) || cursor.at(";", keys.length);
    return isAlone && keys.every((key, ahead) => cursor.at(key, ahead));
  });
  return spelling?.length ?? 0;
}

const misspeltEnds = [["endmacro"], ["end", "macro"], ["end", "-", "macro"], ["end"]];

/** Whether the line at the cursor assigns a name that a macro has not `declared`, or runs that macro. No clause may. */
export function isStatementAhead(cursor: Cursor<Token>, macro: string, declared: ReadonlySet<string>): boolean {
  if (cursor.peek().kind === "word" && cursor.at("=", 1) && !declared.has(cursor.peek().text)) return true;
  for (let ahead = 0; !endsLine(cursor.peek(ahead)); ahead++) {
    if (cursor.at("mexec", ahead) && cursor.peek(ahead + 2).text === macro) return true;
  }
  return false;
}

/** Whether the macro that the cursor is in has an `end_macro` further on. */
export function isEndAhead(cursor: Cursor<Token>): boolean {
  for (let ahead = 0; cursor.peek(ahead).kind !== "end"; ahead++) {
    if (cursor.at("end_macro", ahead)) return true;
    if (cursor.at("macro", ahead)) return false;
  }
  return false;
}
