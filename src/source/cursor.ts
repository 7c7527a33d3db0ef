import { type Problem, ProblemSignal } from "./problem.js";
import type { Span } from "./source-file.js";

export interface BasicToken {
  readonly kind: string;
  /** What the parser matches on: an operator in ASCII, a word in lower case. "" for a token that has no spelling. */
  readonly key: string;
  readonly span: Span;
}

/** Walks a token list whose last token marks the end, and is never passed. */
export class Cursor<Token extends BasicToken> {
  readonly #tokens: readonly Token[];
  readonly #last: Token;
  readonly #unexpected: (found: Token, wanted: string) => Problem;
  #index = 0;

  /** `unexpected` words the problem of finding one token where something else was wanted. */
  constructor(tokens: readonly Token[], unexpected: (found: Token, wanted: string) => Problem) {
    const last = tokens.at(-1);
    if (!last) throw new RangeError("A token list needs an end token.");
    this.#tokens = tokens;
    this.#last = last;
    this.#unexpected = unexpected;
  }

  /** A negative `ahead` looks back. Beyond either end is the end token. */
  peek(ahead = 0): Token {
    return this.#tokens[this.#index + ahead] ?? this.#last;
  }

  /** The token consumed last. */
  get previous(): Token {
    return this.#tokens[this.#index - 1] ?? this.peek();
  }

  /** How many tokens have been consumed. */
  get position(): number {
    return this.#index;
  }

  moveTo(position: number): void {
    this.#index = Math.min(position, this.#tokens.length - 1);
  }

  get atEnd(): boolean {
    return this.#index >= this.#tokens.length - 1;
  }

  at(key: string, ahead = 0): boolean {
    return this.peek(ahead).key === key;
  }

  next(): Token {
    const token = this.peek();
    if (!this.atEnd) this.#index++;
    return token;
  }

  eat(key: string): Token | undefined {
    return this.at(key) ? this.next() : undefined;
  }

  expect(key: string, wanted = `\`${key}\``): Token {
    return this.eat(key) ?? this.fail(wanted);
  }

  /** Abandons the current construct, because the next token is not what was `wanted`. */
  fail(wanted: string): never {
    throw new ProblemSignal(this.#unexpected(this.peek(), wanted));
  }

  /** The span from `first` through the token consumed last. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: this.previous.span.end };
  }
}
