import { blanks, matchAt, numberValue, plainOperator, unsignedNumber, word } from "../../source/characters.js";
import { foldName } from "../runtime/study/settings.js";
import * as problems from "./problems.js";
import type { Token } from "./token.js";

const maxNameLength = 80;
const comment = /(?:\/\/|#)[^\n]*/y;
const unitSuffix = /\.\d+/y;
const symbol = /\*\*|<>|<=|>=|[-+*/@=<>$()[\]{},:^]/y;
/** Word processors curl the quotes. */
const openingQuotes = '"\u201C\u201D';

type Lexeme = Omit<Token, "span" | "startsLine"> & { readonly length: number };

/** The last token marks the end. Mistakes become invalid tokens. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  let offset = 0;
  while (offset < text.length) {
    const gap = gapAt(text, offset);
    if (gap) {
      startsLine ||= gap.includes("\n");
      offset += gap.length;
      continue;
    }
    const { length, ...lexeme } = lexemeAt(text, offset);
    tokens.push({ ...lexeme, span: { start: offset, end: offset + length }, startsLine });
    startsLine = false;
    offset += length;
  }
  const end = tokens.at(-1)?.span.end ?? 0;
  tokens.push({ kind: "end", key: "", text: "", span: { start: end, end }, startsLine: true });
  return tokens;
}

function gapAt(text: string, offset: number): string {
  if (text[offset] === "\n") return "\n";
  if (!text.startsWith("/*", offset)) return matchAt(blanks, text, offset) || matchAt(comment, text, offset);
  const close = text.indexOf("*/", offset + 2);
  return close < 0 ? "" : text.slice(offset, close + 2);
}

function invalid(text: string, problem: NonNullable<Token["problem"]>, length = text.length): Lexeme {
  return { kind: "invalid", key: "", text, problem, length };
}

function lexemeAt(text: string, offset: number): Lexeme {
  const name = matchAt(word, text, offset);
  if (name.length > maxNameLength) return invalid(name, (span) => problems.nameTooLong(maxNameLength, span));
  if (name) {
    const suffix = matchAt(unitSuffix, text, offset + name.length);
    const lexeme = { kind: "word", key: foldName(name), text: name, length: name.length + suffix.length } as const;
    return suffix ? { ...lexeme, unit: Number(suffix.slice(1)) } : lexeme;
  }
  if (text[offset] === "." && matchAt(word, text, offset + 1))
    return { kind: "symbol", key: ".", text: ".", length: 1 };
  const numeral = matchAt(unsignedNumber, text, offset);
  if (numeral) {
    if (numberValue(numeral) === Infinity) return invalid(numeral, problems.numberTooLarge);
    return { kind: "number", key: "", text: numeral.replace("\u2212", "-"), length: numeral.length };
  }
  if (text.startsWith("/*", offset)) return invalid("/*", problems.unterminatedComment, text.length - offset);
  const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
  if (openingQuotes.includes(character)) return stringAt(text, offset);
  const operator = matchAt(symbol, text, offset) || matchAt(symbol, plainOperator(character), 0);
  if (operator) return { kind: "symbol", key: operator, text: operator, length: operator.length };
  return invalid(character, (span) => problems.unexpectedCharacter(character, span));
}

function stringAt(text: string, start: number): Lexeme {
  const closers = text[start] === '"' ? '"' : openingQuotes;
  let offset = start + 1;
  for (; offset < text.length && text[offset] !== "\n"; offset++) {
    if (closers.includes(text[offset] as string)) {
      return { kind: "string", key: "", text: text.slice(start + 1, offset), length: offset + 1 - start };
    }
    if (text[offset] === "\\" && text[offset + 1] !== "\n") offset++;
  }
  return invalid(text.slice(start, offset), problems.unterminatedString);
}

const escapes: Readonly<Record<string, string>> = { n: "\n", t: "\t", '"': '"', "\\": "\\" };

/** The value of a string token's text. A backslash that begins no escape stays. */
export function unescapeString(text: string): string {
  return text.replace(/\\([nt"\\])/g, (_, letter: string) => escapes[letter] as string);
}
