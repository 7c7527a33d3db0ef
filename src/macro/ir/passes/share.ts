import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import { factsOf } from "../operators.js";
import { isStep, mapOperands, mapStatement, unlessSame, variablesWritten, withBody } from "../walk.js";
import { maxTemporaries } from "./hoist.js";

/** Computes once what a run of statements computes several times, by numbering values. */
export function shareSubexpressions(body: readonly Statement[]): readonly Statement[] {
  let temporaries = 0;
  const newTemporary = (): Variable | undefined => (temporaries++ < maxTemporaries ? ir.variable("shared") : undefined);

  function shareIn(statements: readonly Statement[]): readonly Statement[] {
    const values = new ValueTable();
    const numbered = statements.map((statement) => ({ statement, valuesIn: values.number(statement) }));
    const result: Statement[] = [];
    for (const { statement, valuesIn } of numbered) {
      const span = "span" in statement ? statement.span : undefined;
      const share = (expression: Expression): Expression => {
        const value = valuesIn.get(expression);
        if (value?.holder) return value.holder;
        const rewritten = mapOperands(expression, share);
        const holder = value && value.uses > 1 && value.firstUse === statement ? newTemporary() : undefined;
        if (!value || !holder) return rewritten;
        result.push(ir.assign(holder, rewritten, span));
        value.holder = holder;
        return holder;
      };
      const shared = values.mayRepeat && takesPart(statement) ? mapStatement(statement, share) : statement;
      result.push("body" in shared ? withBody(shared, shareIn(shared.body)) : shared);
    }
    return unlessSame(statements, result);
  }

  return shareIn(body);
}

/** A loop's test runs many times over, and a step is better left as the `k++` that engines know. */
function takesPart(statement: Statement): boolean {
  return statement.kind !== "while" && !isStep(statement);
}

/** All the expressions that are sure to be equal. */
interface Value {
  readonly id: number;
  uses: number;
  /** The first statement that is sure to compute it. A use in a branch of `true` is no reason to compute it early. */
  firstUse?: Statement;
  holder?: Variable;
}

class ValueTable {
  readonly #byShape = new Map<string, Value>();
  /** What each variable holds now. A copy holds the same value as its original. */
  readonly #byVariable = new Map<Variable, number | string>();
  #lastId = 0;
  /** Whether any value may be used twice. In most runs of statements none is. */
  mayRepeat = false;

  /** Takes the next statement, and returns the values of those of its operations that could be shared. */
  number(statement: Statement): Map<Expression, Value> {
    const valuesIn = new Map<Expression, Value>();
    const operands = takesPart(statement) ? statement.operands : [];
    const [id] = operands.map((operand) => this.#identify(operand, valuesIn));
    for (const operand of operands) countUses(operand, statement, valuesIn);
    if (statement.kind === "assign") this.#byVariable.set(statement.target, id ?? ++this.#lastId);
    if ("body" in statement) for (const variable of variablesWritten(statement.body)) this.#byVariable.delete(variable);
    return valuesIn;
  }

  #identify(expression: Expression, valuesIn: Map<Expression, Value>): number | string {
    if (expression.kind === "constant") return Object.is(expression.value, -0) ? "=-0" : `=${expression.value}`;
    if (expression.kind === "variable") {
      const id = this.#byVariable.get(expression) ?? ++this.#lastId;
      this.#byVariable.set(expression, id);
      return id;
    }
    if (expression.kind === "operation" && factsOf(expression.operator).repeatsFirst) this.mayRepeat = true;
    let shape = expression.kind === "operation" ? expression.operator : "";
    for (const operand of expression.operands) shape += ` ${this.#identify(operand, valuesIn)}`;
    if (expression.kind === "call" || !expression.pure || factsOf(expression.operator).unique) return ++this.#lastId;
    const known = this.#byShape.get(shape);
    const value = known ?? { id: ++this.#lastId, uses: 0 };
    if (known) this.mayRepeat = true;
    else this.#byShape.set(shape, value);
    valuesIn.set(expression, value);
    return value.id;
  }
}

/** `sureIn` is the statement, if it is sure to evaluate this expression. */
function countUses(expression: Expression, sureIn: Statement | undefined, valuesIn: Map<Expression, Value>): void {
  if (expression.kind === "constant" || expression.kind === "variable") return;
  const value = valuesIn.get(expression);
  if (value?.firstUse) {
    // Its operands will not be computed again, so they gain no use.
    value.uses++;
    return;
  }
  if (value && sureIn) {
    value.firstUse = sureIn;
    value.uses = 1;
  }
  const { lazy, repeatsFirst } = expression.kind === "operation" ? factsOf(expression.operator) : {};
  expression.operands.forEach((operand, position) => {
    countUses(operand, lazy && position > 0 ? undefined : sureIn, valuesIn);
    const repeated = repeatsFirst && position === 0 ? valuesIn.get(operand) : undefined;
    if (repeated) repeated.uses++;
  });
}
