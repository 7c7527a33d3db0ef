// Reads a formula from the text of an option, as objectives, constraints and precision goals are written.
import { quote } from "../../source/wording.js";
import type { Formula, Leaf, Operator, Path } from "../runtime/features/formulas/formula.js";
import { SettingError } from "../runtime/run/errors.js";
import { type FormulaTokens, formulaFunctions, nextStar, readFormula, unknownFunction } from "./grammar.js";
import { type Relation, relations } from "./relations.js";

export type { Formula };

export interface Inequality {
  readonly left: Formula;
  readonly relation: Relation;
  readonly right: Formula;
}

const maxLength = 2000;
const maxDepth = 100;

const tokenPattern =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(?<name>[\p{L}_][\p{L}\p{M}\p{N}_]*)|(?<text>"[^"]*"|'[^']*')|[<>=]=|\S/giu;

interface Token {
  readonly kind: "number" | "name" | "text" | "symbol" | "end";
  readonly text: string;
  readonly offset: number;
}

/** `role` names the formula in messages, as in "the objective". */
export function parseFormula(text: string, role: string): Formula {
  const tokens = new TextTokens(text, role);
  const formula = readFormula(tokens);
  tokens.expectEnd();
  return formula;
}

export function parseInequality(text: string, role: string): Inequality {
  const tokens = new TextTokens(text, role);
  const inequality = { left: readFormula(tokens), relation: tokens.relation(), right: readFormula(tokens) };
  tokens.expectEnd();
  return inequality;
}

function tokenize(source: string): Token[] {
  const tokens = Array.from(source.matchAll(tokenPattern), ({ 0: text, index: offset, groups }): Token => {
    const kind = (["number", "name", "text"] as const).find((candidate) => groups?.[candidate]) ?? "symbol";
    return { kind, text: text === "==" ? "=" : text, offset };
  });
  return [...tokens, { kind: "end", text: "", offset: source.length }];
}

class TextTokens implements FormulaTokens<Leaf> {
  readonly #source: string;
  readonly #role: string;
  readonly #tokens: readonly Token[];
  #index = 0;
  #depth = 0;

  constructor(source: string, role: string) {
    this.#source = source;
    this.#role = role;
    if (source.length > maxLength) throw this.#error(`it is longer than the limit of ${maxLength} characters`);
    this.#tokens = tokenize(source);
  }

  relation(): Relation {
    const relation = relations.find((symbol) => this.take(symbol));
    if (!relation) throw this.#unexpected("a comparison, such as `<=` or `>=`");
    return relation;
  }

  expectEnd(): void {
    if (this.#token.kind !== "end") throw this.#unexpected("an operator or the end");
  }

  take(symbol: string): boolean {
    if (this.#token.text !== symbol) return false;
    this.#index++;
    return true;
  }

  expect(symbol: string): void {
    if (!this.take(symbol)) throw this.#unexpected(quote(symbol));
  }

  takeCall(): Operator | undefined {
    const { kind, text } = this.#token;
    if (kind !== "name" || this.#tokens[this.#index + 1]?.text !== "(") return undefined;
    this.#index += 2;
    const name = text.toLowerCase();
    return formulaFunctions.find((known) => known === name) ?? this.refuse(unknownFunction(name));
  }

  leaf(): Leaf {
    const { kind, text } = this.#token;
    if (kind !== "number" && kind !== "name") throw this.#unexpected("a number, a parameter or a figure");
    this.#index++;
    if (kind === "number") return { value: Number(text) };
    const path: Path[number][] = [text];
    while (this.#token.text === "." || this.#token.text === "[") {
      const isBracketed = this.#tokens[this.#index++]?.text === "[";
      path.push(this.take("*") ? nextStar(path) : this.#key(isBracketed));
      if (isBracketed) this.expect("]");
    }
    return { path };
  }

  nested(read: () => Formula): Formula {
    if (++this.#depth > maxDepth) this.refuse(`it is nested more than ${maxDepth} deep`);
    const formula = read();
    this.#depth--;
    return formula;
  }

  refuse(reason: string): never {
    throw this.#error(reason);
  }

  get #token(): Token {
    return this.#tokens[this.#index] as Token;
  }

  #key(mayBeNumber: boolean): string {
    const { kind, text } = this.#token;
    if (kind !== "name" && kind !== "text" && !(kind === "number" && mayBeNumber))
      throw this.#unexpected("a name, or text in quotes");
    this.#index++;
    return kind === "text" ? text.slice(1, -1) : text;
  }

  #unexpected(expected: string): SettingError {
    const { kind, text, offset } = this.#token;
    const found = kind === "end" ? "it ends" : `character ${offset + 1} is ${quote(text)}`;
    return this.#error(`${found} where there should be ${expected}`);
  }

  #error(reason: string): SettingError {
    const stop = reason.endsWith("?") ? "" : ".";
    return new SettingError("invalid-option", `Cannot read ${this.#role} ${quote(this.#source)}: ${reason}${stop}`);
  }
}
