// Arithmetic over a model's parameters and figures, as objectives, constraints and precision goals are written.
import { pow } from "../../math/index.js";
import { didYouMean, quote } from "../../source/wording.js";
import { SettingError } from "../runtime/run/errors.js";
import { additions, functions, multiplications, type Operation, type Relation, relations } from "./operations.js";

export type Formula =
  | { readonly kind: "number"; readonly value: number }
  /** A parameter, or the way to a figure: `entities`, `Customer`, `exits`. */
  | { readonly kind: "name"; readonly path: readonly string[] }
  | { readonly kind: "call"; readonly operation: Operation; readonly operands: readonly Formula[] };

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
  const parser = new Parser(text, role);
  const formula = parser.sum();
  parser.expectEnd();
  return formula;
}

export function parseInequality(text: string, role: string): Inequality {
  const parser = new Parser(text, role);
  const inequality = { left: parser.sum(), relation: parser.relation(), right: parser.sum() };
  parser.expectEnd();
  return inequality;
}

function tokenize(source: string): Token[] {
  const tokens = Array.from(source.matchAll(tokenPattern), ({ 0: text, index: offset, groups }): Token => {
    const kind = (["number", "name", "text"] as const).find((candidate) => groups?.[candidate]) ?? "symbol";
    return { kind, text: text === "==" ? "=" : text, offset };
  });
  return [...tokens, { kind: "end", text: "", offset: source.length }];
}

class Parser {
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

  sum(): Formula {
    return this.#chain(additions, () => this.#chain(multiplications, () => this.#signed()));
  }

  relation(): Relation {
    const relation = relations.find((symbol) => this.#take(symbol));
    if (!relation) throw this.#unexpected("a comparison, such as `<=` or `>=`");
    return relation;
  }

  expectEnd(): void {
    if (this.#token.kind !== "end") throw this.#unexpected("an operator or the end");
  }

  get #token(): Token {
    return this.#tokens[this.#index] as Token;
  }

  #chain(operations: ReadonlyMap<string, Operation>, operand: () => Formula): Formula {
    let formula = operand();
    for (let operation = operations.get(this.#token.text); operation; operation = operations.get(this.#token.text)) {
      this.#index++;
      formula = { kind: "call", operation, operands: [formula, operand()] };
    }
    return formula;
  }

  /** `-2 ^ 2` is -4, and `2 ^ 3 ^ 2` is 512. */
  #signed(): Formula {
    if (++this.#depth > maxDepth) throw this.#error(`it is nested more than ${maxDepth} deep`);
    const formula: Formula = this.#take("-")
      ? { kind: "call", operation: (value) => -value, operands: [this.#signed()] }
      : this.#power();
    this.#depth--;
    return formula;
  }

  #power(): Formula {
    const base = this.#atom();
    return this.#take("^") ? { kind: "call", operation: pow, operands: [base, this.#signed()] } : base;
  }

  #atom(): Formula {
    if (this.#take("(")) {
      const inner = this.sum();
      this.#expect(")");
      return inner;
    }
    const { kind, text } = this.#token;
    if (kind !== "number" && kind !== "name") throw this.#unexpected("a number, a parameter or a figure");
    this.#index++;
    if (kind === "number") return { kind, value: Number(text) };
    return this.#take("(") ? this.#call(text.toLowerCase()) : this.#path(text);
  }

  #call(name: string): Formula {
    const operation = functions.get(name);
    if (!operation) {
      const hint = didYouMean(name, functions.keys()) ?? `there are ${[...functions.keys()].join(", ")}`;
      throw this.#error(`${quote(name)} is no function; ${hint}`);
    }
    const operands = [this.sum()];
    while ((name === "min" || name === "max") && this.#take(",")) operands.push(this.sum());
    this.#expect(")");
    return { kind: "call", operation, operands };
  }

  #path(first: string): Formula {
    const path = [first];
    for (;;) {
      if (this.#take(".")) {
        path.push(this.#key());
      } else if (this.#take("[")) {
        path.push(this.#key());
        this.#expect("]");
      } else {
        return { kind: "name", path };
      }
    }
  }

  #key(): string {
    const { kind, text } = this.#token;
    if (kind !== "name" && kind !== "text") throw this.#unexpected("a name, or text in quotes");
    this.#index++;
    return kind === "text" ? text.slice(1, -1) : text;
  }

  #take(symbol: string): boolean {
    if (this.#token.text !== symbol) return false;
    this.#index++;
    return true;
  }

  #expect(symbol: string): void {
    if (!this.#take(symbol)) throw this.#unexpected(quote(symbol));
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
