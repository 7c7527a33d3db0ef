// Puts the vector form of a library function in the place of a call.
//
// The build derives the forms from src/math. Each is a line of words: its operator, statements up to `end`, and then two
// terms, the value and the test for arguments that need the scalar function.
//
//   let TERM               makes a new variable. The function's operands are the first.
//   set $N TERM            changes one.
//   if TERM ... end        runs its statements if the test holds for any element.
//   TERM                   is a constant, `$N` for the Nth newest variable, or an operator before its operands.
import readForms from "../../../math/index.js?forms";
import * as ir from "../build.js";
import type { Expression, Operation, Statement, Variable } from "../nodes.js";
import type { Operator } from "../operators.js";
import { both, select } from "./logic.js";

/** The two halves of the table that `^` starts from. */
export const tableParts = {
  leadingPart: ir.variable("leadingParts", "object"),
  trailingPart: ir.variable("trailingParts", "object"),
};

let formsByOperator: ReadonlyMap<string, string> | undefined;

function formOf({ operator, operands }: Operation): string | undefined {
  formsByOperator ??= new Map(
    readForms()
      .split("\n")
      .map((line) => [line.slice(0, line.indexOf(" ")), line]),
  );
  return operands.length <= 2 ? formsByOperator.get(operator) : undefined;
}

export function hasVectorForm(call: Operation): boolean {
  return formOf(call) !== undefined;
}

/** Statements that leave the value of `call` in `result`. Only elements for which `matters` holds call the scalar function. */
export function inlineCall(call: Operation, result: Variable, matters: Expression): Statement[] {
  const reader = new FormReader(formOf(call) as string, call.operands);
  const statements = reader.statements();
  const value = reader.term();
  const needsScalar = ir.variable("needsScalar");
  return [
    ...statements,
    ir.assign(result, value),
    ir.assign(needsScalar, both(reader.term(), matters)),
    ir.when(needsScalar, [ir.assign(result, select(needsScalar, call, result))]),
  ];
}

const unary: ReadonlySet<string> = new Set(["negate", "not", "abs", "floor", "trunc", "sqrt"]);

class FormReader {
  readonly #words: string[];
  readonly #variables: Expression[];

  constructor(form: string, operands: readonly Expression[]) {
    this.#words = form.split(" ").slice(1).reverse();
    this.#variables = [...operands];
  }

  statements(): Statement[] {
    const statements: Statement[] = [];
    for (let word = this.#words.pop(); word !== "end"; word = this.#words.pop()) {
      const first = this.term();
      if (word === "if") statements.push(ir.when(first, this.statements()));
      else if (word === "set") statements.push(ir.assign(first as Variable, this.term()));
      else statements.push(ir.assign(this.#newVariable(), first));
    }
    return statements;
  }

  term(): Expression {
    const word = this.#words.pop() as string;
    if (word.startsWith("$")) return this.#variables.at(-word.slice(1)) as Expression;
    if (word === "true" || word === "false") return ir.constant(word === "true");
    if (!/^[a-z]/.test(word)) return ir.constant(Number(word));
    if (word === "leadingPart" || word === "trailingPart") return ir.apply("load", tableParts[word], this.term());
    const arity = word === "select" ? 3 : unary.has(word) ? 1 : 2;
    return ir.apply(word as Operator, ...Array.from({ length: arity }, () => this.term()));
  }

  #newVariable(): Variable {
    const variable = ir.variable("step");
    this.#variables.push(variable);
    return variable;
  }
}
