import { blanks, matchAt, plainOperator, unsignedNumber, word } from "../../source/characters.js";
import type { BasicToken } from "../../source/cursor.js";

export interface Token extends BasicToken {
  /** A `symbol` starts with `$`, `&`, `@` or `%`. `_1` and `_A` are words, since outside a macro they are names. */
  readonly kind: "word" | "number" | "symbol" | "string" | "punctuation" | "newline" | "end";
  readonly text: string;
}

const comment = /(?:#|\/\/)[^\n]*/y;
const symbol = /[$&@%]\d+/y;
/** A word processor curls the quotes. */
const string = /["\u201C\u201E][^"\u201C-\u201E\n]*["\u201C\u201D]/y;

/** Never fails: a character that means nothing is punctuation that the parser will not expect. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  while (offset < source.length) {
    const skipped = matchAt(blanks, source, offset) || matchAt(comment, source, offset);
    if (skipped) {
      offset += skipped.length;
    } else {
      const token = readToken(source, offset);
      tokens.push(token);
      offset = token.span.end;
    }
  }
  tokens.push(makeToken("end", "", "", offset));
  return tokens;
}

export function readToken(source: string, start: number): Token {
  if (source[start] === "\n") return makeToken("newline", "\n", "\n", start);

  const name = matchAt(word, source, start);
  if (name) return makeToken("word", name, name.toLowerCase(), start);

  const digits = matchAt(unsignedNumber, source, start);
  if (digits) return makeToken("number", digits, "", start);

  const reading = matchAt(symbol, source, start);
  if (reading) return makeToken("symbol", reading, "", start);

  const quoted = matchAt(string, source, start);
  if (quoted) return makeToken("string", quoted, '"', start);

  const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
  const operator = plainOperator(character);
  const suffix = "+-*/^<>=!".includes(operator) && source[start + 1] === "=" ? "=" : "";
  return makeToken("punctuation", character + suffix, operator + suffix, start);
}

export function makeToken(kind: Token["kind"], text: string, key: string, start: number): Token {
  return { kind, text, key, span: { start, end: start + text.length } };
}

export function endsLine(token: Token): boolean {
  return token.kind === "newline" || token.kind === "end";
}

export function isAccumulator(token: Token): boolean {
  return token.kind === "punctuation" && /^[-+*/^]=$/.test(token.key);
}

/** Whether it is `=` or an accumulator. */
export function isAssigning(token: Token): boolean {
  return token.key === "=" || isAccumulator(token);
}

export function bracketChange({ key }: Token): number {
  return key === "(" || key === "[" ? 1 : key === ")" || key === "]" ? -1 : 0;
}
