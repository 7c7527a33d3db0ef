import * as ir from "../build.js";
import type { Branch, Expression, Statement, Variable } from "../nodes.js";
import { factsOf } from "../operators.js";
import { mapOperands, mapStatement, rewriteStatements, variablesWritten } from "../walk.js";

/** Every variable takes room in a frame of the JavaScript stack, and far fewer than this fit in registers. */
export const maxTemporaries = 100;

/** Computes before a loop what does not change in it. These operations cannot fail, so it is safe if the loop never runs. */
export function hoistInvariants(body: readonly Statement[]): readonly Statement[] {
  let temporaries = 0;

  function hoistFrom(loop: Branch): Statement[] {
    const isInvariant = invariantIn(variablesWritten(loop.body));
    const hoisted: Statement[] = [];
    const hoistWithin = (statement: Statement): Statement => {
      const hoist = (expression: Expression): Expression => {
        if (expression.kind !== "operation" || !isInvariant(expression)) return mapOperands(expression, hoist);
        if (temporaries++ >= maxTemporaries) return expression;
        const variable = ir.variable("fixed");
        hoisted.push(ir.assign(variable, expression, "span" in statement ? statement.span : undefined));
        return variable;
      };
      return mapStatement(statement, hoist);
    };
    const rewritten = rewriteStatements([loop], hoistWithin);
    return [...hoisted, ...rewritten];
  }

  return rewriteStatements(body, (statement) => (statement.kind === "while" ? hoistFrom(statement) : statement));
}

function invariantIn(written: ReadonlySet<Variable>): (expression: Expression) => boolean {
  // Remembered, or a long chain of operators would be walked again from each of its links.
  const verdicts = new Map<Expression, boolean>();
  return function isInvariant(expression: Expression): boolean {
    if (expression.kind === "constant") return true;
    if (expression.kind === "variable") return expression.role !== "slot" && !written.has(expression);
    if (expression.kind === "call" || !expression.pure || factsOf(expression.operator).unique) return false;
    const verdict = verdicts.get(expression) ?? expression.operands.every(isInvariant);
    verdicts.set(expression, verdict);
    return verdict;
  };
}
