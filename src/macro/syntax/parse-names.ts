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

/** Collects the declarations of one macro. Those before a mistake are kept. */
export class NameParser {
  readonly parameters: Parameter[] = [];
  readonly variables: VariableDeclaration[] = [];
  readonly declared = new Set<string>();
  readonly #cursor: Cursor<Token>;

  constructor(cursor: Cursor<Token>) {
    this.#cursor = cursor;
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

  /** variables = "var" variable { "," variable }, where variable = name [ "=" expression ] */
  variableLine(): void {
    const cursor = this.#cursor;
    cursor.expect("var");
    do {
      const name = this.#name("the name of a variable");
      if (this.variables.length === limits.variables) throw new ProblemSignal(problems.tooManyVariables(name.span));
      if (cursor.at("[")) throw new ProblemSignal(problems.listVariable(cursor.peek().span));
      const value = cursor.eat("=") && new ExpressionParser(cursor, "clause").expression();
      this.variables.push({ name, value: value ?? { kind: "number", value: 0, span: name.span } });
    } while (!tightComma(cursor) && cursor.eat(","));
  }

  #name(wanted: string): Name {
    const token = this.#cursor.peek();
    if (unusableWords.has(token.key) || isUnderscoreSymbol(token.text)) {
      throw new ProblemSignal(problems.unusableName(token));
    }
    const name = parseName(this.#cursor, wanted);
    this.declared.add(name.text);
    return name;
  }
}
