// Looks at the tokens ahead of the cursor, to explain a mistake. Nothing here consumes one.
import { meaningOfCommas } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import { joinSpans, type Span } from "../../source/source-file.js";
import { endsLine, isAssigning, type Token } from "./lexer.js";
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

/** Whether a call or a list begins on the line, before the cursor. */
function isListOpen(cursor: Cursor<Token>): boolean {
  for (let back = -1; !endsLine(cursor.peek(back)); back--) {
    const { key } = cursor.peek(back);
    if (key === "[" || ((key === "(" || key === ":") && cursor.peek(back - 1).kind === "word")) return true;
  }
  return false;
}

/** Enough for any count that someone would spell out. */
const maxGroups = 10;

/** The number of arguments in the list that the `(` or `:` at the cursor opens. */
export function countArguments(cursor: Cursor<Token>): number {
  let count = 1;
  let depth = 0;
  for (let ahead = 1; depth >= 0 && !endsLine(cursor.peek(ahead)) && !cursor.at(";", ahead); ahead++) {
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

/** Whether `x =`, `x +=` or `x, y =` starts at the cursor. */
export function isAssignmentAhead(cursor: Cursor<Token>): boolean {
  let ahead = 0;
  while (cursor.peek(ahead).kind === "word" && cursor.at(",", ahead + 1)) ahead += 2;
  return cursor.peek(ahead).kind === "word" && isAssigning(cursor.peek(ahead + 1));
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
