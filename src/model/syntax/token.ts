import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";

/** A range of the file, and what brought it here: the use of a macro whose text it is in, and the pass of a `for`. */
export interface Place extends Span {
  readonly expansion?: Expansion | undefined;
  readonly pass?: Pass | undefined;
  /** Set where the token is not what the file has: for a counter's value, and a name with `{}` in it. */
  readonly isComputed?: true | undefined;
}

/** One time through the lines of a `for`. */
export interface Pass {
  /** The place of the word `for`. Its own `pass` is that of the `for` around it. */
  readonly head: Place;
  readonly counter: Token;
  readonly value: number;
}

export interface Expansion {
  readonly macro: string;
  readonly use: Place;
  readonly isMultiline: boolean;
  /** Text from outside the file, given for a parameter. Its tokens have the span of the parameter's name. */
  readonly replacement: string | undefined;
}

export interface Token {
  readonly kind: "word" | "number" | "string" | "symbol" | "invalid" | "end";
  readonly key: string;
  /** As written; for a string, what is between the quotes. */
  readonly text: string;
  readonly span: Place;
  readonly startsLine: boolean;
  /** The 2 of the word `Mill.2`. */
  readonly unit?: number | undefined;
  /** For a number that is a parameter's whole text: the index of the parameter. */
  readonly parameter?: number | undefined;
  /** For the first token of an expansion: the word that was written, which may be a keyword after all. */
  readonly standsFor?: { readonly key: string; readonly tokenCount: number } | undefined;
  /** The uses of empty macros that follow the previous token on its line. They too may be keywords. */
  readonly erasedBefore?: readonly Token[] | undefined;
  /** What is wrong with an invalid token. It is reported when parsed, so that an unused macro may hold any text. */
  readonly problem?: ((span: Place) => Problem) | undefined;
  /** Set on the invalid token that stands for the use of a macro whose own mistake has been reported. */
  readonly isExcused?: true | undefined;
}

/** A copy with some fields changed. Spreading would give tokens many shapes, which makes the whole parser twice as slow. */
export function amend(token: Token, changes: Partial<Token>): Token {
  const { kind, key, text, span, startsLine, unit, parameter, standsFor, erasedBefore, problem, isExcused } = token;
  return Object.assign(
    { kind, key, text, span, startsLine, unit, parameter, standsFor, erasedBefore, problem, isExcused },
    changes,
  );
}

export type Line = readonly [Token, ...Token[]];

export function lineAt(tokens: readonly Token[], start: number): Line {
  let end = start + 1;
  while (tokens[end]?.startsLine === false) end++;
  return tokens.slice(start, end) as unknown as Line;
}

/** The word as it stands in the file, before any macro of that name was expanded. */
export function writtenKey(token: Token): string {
  return token.standsFor?.key ?? token.key;
}

/** Two places as one, if the same text holds both. */
export function joinPlaces(first: Place, last: Place): Place {
  const { start, end, expansion, pass } = first;
  if (expansion !== last.expansion || last.end <= end) return first;
  if (pass) return { start, end: last.end, expansion, pass };
  return expansion ? { start, end: last.end, expansion } : { start, end: last.end };
}

/** The expansions that a place lies in, outermost first. */
export function expansionsOf(place: Place): Expansion[] {
  const chain: Expansion[] = [];
  for (let { expansion } = place; expansion; expansion = expansion.use.expansion) chain.unshift(expansion);
  return chain;
}

/** The passes that a place lies in, outermost first. */
export function passesOf(place: Place): Pass[] {
  const chain: Pass[] = [];
  for (let { pass } = place; pass; pass = pass.head.pass) chain.unshift(pass);
  return chain;
}

/** Such as "in the pass i = 2, j = 1". Undefined outside every `for`. */
export function describePass(place: Place): string | undefined {
  if (!place.pass) return undefined;
  const { head, counter, value } = place.pass;
  return `${head.pass ? `${describePass(head)},` : "in the pass"} ${counter.text} = ${value}`;
}

/** The place in the file's own text that brought a place here: itself, or the use of a macro. */
export function outermostUse(place: Place): Place {
  let use = place;
  while (use.expansion) use = use.expansion.use;
  return use;
}
