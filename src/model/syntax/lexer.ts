import { blanks, matchAt, numberValue, plainOperator, unsignedNumber, word } from "../../source/characters.js";
import { foldName } from "../runtime/kernel/names.js";
import * as problems from "./problems.js";
import { amend, type Token } from "./token.js";

const maxNameLength = 80;
const [space, newline] = [32, 10];
const comment = /(?:\/\/|#)[^\n]*/y;
const unitSuffix = /\.\d+/y;
const symbol = /\*\*|<>|<=|>=|[-+*/@=<>$()[\]{},:^]/y;
/** A path to a figure may be copied from the command line or a CSV file: `logs['Lead time']`. */
const singleQuotedKey = /(?<=\[ *)'[^'\n]*'(?= *\])/y;
/** Word processors curl the quotes. */
const openingQuotes = '"\u201C\u201D';

/** The last token marks the end. Mistakes become invalid tokens. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  /** Each name is folded once, and all its tokens share the key, whose hash the engine then keeps. */
  const keys = new Map<string, string>();
  let offset = 0;
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (code === space || code === newline) {
      startsLine ||= code === newline;
      offset++;
      continue;
    }
    const gap = isPlain(code) ? "" : gapAt(text, offset);
    if (gap) {
      startsLine ||= gap.includes("\n");
      offset += gap.length;
      continue;
    }
    const token = tokenAt(text, offset, startsLine, keys);
    tokens.push(token);
    startsLine = false;
    offset = token.span.end;
  }
  const end = tokens.at(-1)?.span.end ?? 0;
  tokens.push({ kind: "end", key: "", text: "", span: { start: end, end }, startsLine: true });
  return tokens;
}

/** Whether a character is ASCII from `0` on, so that it begins neither a blank nor a comment. */
function isPlain(code: number): boolean {
  return code >= 48 && code < 127;
}

function gapAt(text: string, offset: number): string {
  if (!text.startsWith("/*", offset)) return matchAt(blanks, text, offset) || matchAt(comment, text, offset);
  const close = text.indexOf("*/", offset + 2);
  return close < 0 ? "" : text.slice(offset, close + 2);
}

function tokenAt(text: string, start: number, startsLine: boolean, keys: Map<string, string>): Token {
  const name = matchAt(word, text, start);
  if (!name || name.length > maxNameLength) return otherTokenAt(text, start, startsLine, name);
  let key = keys.get(name);
  if (key === undefined) {
    key = foldName(name);
    keys.set(name, key);
  }
  const suffix = text[start + name.length] === "." ? matchAt(unitSuffix, text, start + name.length) : "";
  const token: Token = {
    kind: "word",
    key,
    text: name,
    span: { start, end: start + name.length + suffix.length },
    startsLine,
  };
  return suffix ? amend(token, { unit: Number(suffix.slice(1)) }) : token;
}

function otherTokenAt(text: string, start: number, startsLine: boolean, longName: string): Token {
  // A token is built as one literal: copying it together from parts took most of the time of reading a model.
  const make = (kind: Token["kind"], key: string, written: string, length = written.length): Token => ({
    kind,
    key,
    text: written,
    span: { start, end: start + length },
    startsLine,
  });
  const invalid = (written: string, problem: NonNullable<Token["problem"]>, length?: number): Token =>
    amend(make("invalid", "", written, length), { problem });

  if (longName) return invalid(longName, (span) => problems.nameTooLong(maxNameLength, span));
  if (text[start] === "." && (text[start + 1] === "*" || matchAt(word, text, start + 1)))
    return make("symbol", ".", ".");
  const quotedKey = text[start] === "'" ? matchAt(singleQuotedKey, text, start) : "";
  if (quotedKey) return make("string", "", quotedKey.slice(1, -1), quotedKey.length);
  const numeral = matchAt(unsignedNumber, text, start);
  if (numeral) {
    if (numberValue(numeral) === Infinity) return invalid(numeral, problems.numberTooLarge);
    return make("number", "", numeral.replace("\u2212", "-"));
  }
  if (text.startsWith("/*", start)) return invalid("/*", problems.unterminatedComment, text.length - start);
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  if (openingQuotes.includes(character)) {
    const end = stringEnd(text, start);
    if (end >= text.length || text[end] === "\n") return invalid(text.slice(start, end), problems.unterminatedString);
    return make("string", "", text.slice(start + 1, end), end + 1 - start);
  }
  const operator = matchAt(symbol, text, start) || matchAt(symbol, plainOperator(character), 0);
  if (operator) return make("symbol", operator, operator);
  return invalid(character, (span) => problems.unexpectedCharacter(character, span));
}

/** The offset of the closing quote, or else of the end of the line. */
function stringEnd(text: string, start: number): number {
  const closers = text[start] === '"' ? '"' : openingQuotes;
  let offset = start + 1;
  for (; offset < text.length && text[offset] !== "\n" && !closers.includes(text[offset] as string); offset++) {
    if (text[offset] === "\\" && text[offset + 1] !== "\n") offset++;
  }
  return offset;
}

const escapes: Readonly<Record<string, string>> = { n: "\n", t: "\t", '"': '"', "\\": "\\" };

/** The value of a string token's text. A backslash that begins no escape stays. */
export function unescapeString(text: string): string {
  return text.replace(/\\([nt"\\])/g, (_, letter: string) => escapes[letter] as string);
}
