// The names that a macro declares: the parameters in its head, and the variables of its `var` lines.
import type { Cursor } from "../../source/cursor.js";
import { ProblemSignal } from "../../source/problem.js";
import { limits } from "../limits.js";
import type { Token } from "./lexer.js";
import { tightComma } from "./lookahead.js";
import { ExpressionParser, parseName } from "./parse-expression.js";
import * as problems from "./problems.js";
import { isUnderscoreSymbol } from "./symbols.js";
import type { Name, Parameter, VariableDeclaration } from "./tree.js";

/** Alone on a line, each of these could not be told from a value. */
const unusableWords: ReadonlySet<string> = new Set(["macro", "end_macro", "rexec"]);

export function isUnusable({ key, text }: Token): boolean {
  return unusableWords.has(key) || isUnderscoreSymbol(text);
}

/** Collects the declarations of one macro or function. Those before a mistake are kept. */
export class NameParser {
  readonly parameters: Parameter[] = [];
  readonly declarations: VariableDeclaration[] = [];
  readonly declared = new Set<string>();
  readonly #cursor: Cursor<Token>;
  readonly #functions: ReadonlySet<string>;

  constructor(cursor: Cursor<Token>, functions: ReadonlySet<string>) {
    this.#cursor = cursor;
    this.#functions = functions;
  }

  /** head = "(" [ parameter { "," parameter } ] ")", where parameter = name [ "[" "]" ] */
  head(): void {
    const cursor = this.#cursor;
    cursor.expect("(");
    if (cursor.eat(")")) return;
    do {
      const name = this.#name("the name of a parameter");
      if (this.parameters.length === limits.arguments) throw new ProblemSignal(problems.tooManyArguments(name.span));
      const isList = cursor.eat("[") !== undefined;
      if (isList) cursor.expect("]");
      this.parameters.push({ name, isList });
      if (cursor.at("=")) throw new ProblemSignal(problems.defaultValue(cursor.peek().span));
    } while (cursor.eat(","));
    cursor.expect(")", "`,` or `)`");
  }

  get atVariables(): boolean {
    return this.#cursor.at("var") && this.#cursor.peek(1).kind === "word";
  }

  /** variables = "var" variable { "," variable }, where variable = name [ "=" expression | "[" expression "]" ] */
  variableLine(): void {
    const cursor = this.#cursor;
    cursor.expect("var");
    do {
      const name = this.#name("the name of a variable");
      if (this.declarations.length === limits.variables) throw new ProblemSignal(problems.tooManyVariables(name.span));
      if (cursor.at("[") && cursor.at("]", 1)) throw new ProblemSignal(problems.arrayWithoutSize(cursor.peek().span));
      const isArray = cursor.eat("[") !== undefined;
      const expressions = new ExpressionParser(cursor, "clause", { functions: this.#functions });
      const value = isArray || cursor.eat("=") ? expressions.expression() : undefined;
      if (isArray) cursor.expect("]");
      this.declarations.push({ name, isArray, value: value ?? { kind: "number", value: 0, span: name.span } });
      if (isArray && cursor.at("=")) throw new ProblemSignal(problems.arrayWithValue(cursor.peek().span));
    } while (!tightComma(cursor) && cursor.eat(","));
  }

  #name(wanted: string): Name {
    const token = this.#cursor.peek();
    if (isUnusable(token)) throw new ProblemSignal(problems.unusableName(token));
    const name = parseName(this.#cursor, wanted);
    this.declared.add(name.text);
    return name;
  }
}
