import type { Span } from "../../../source/source-file.js";
import * as ir from "../build.js";
import type { Branch, Expression, Statement, Variable } from "../nodes.js";
import { factsOf } from "../operators.js";
import {
  mapOperands,
  mapStatement,
  rewriteStatements,
  substitute,
  unlessSame,
  variablesWritten,
  withBody,
} from "../walk.js";

/** Every variable takes room in a frame of the JavaScript stack, and far fewer than this fit in registers. */
export const maxTemporaries = 100;

/**
 * Computes before a loop what does not change in it. These operations cannot fail,
 * so that is safe even if the loop, or the branch that they stood in, never runs.
 */
export function hoistInvariants(body: readonly Statement[]): readonly Statement[] {
  let temporaries = 0;

  function hoistFrom(loop: Branch): Statement[] {
    const isInvariant = invariantIn(variablesWritten(loop.body));
    const hoisted: Statement[] = [];

    function hoist(expression: Expression, span: Span | undefined): Expression {
      if (expression.kind !== "operation" || !isInvariant(expression)) {
        return mapOperands(expression, (operand) => hoist(operand, span));
      }
      if (temporaries++ >= maxTemporaries) return expression;
      const variable = ir.variable("fixed");
      hoisted.push(ir.assign(variable, expression, span));
      return variable;
    }

    function hoistWithin(statements: readonly Statement[]): readonly Statement[] {
      /** Variables that the loop changes, but that hold an invariant at this point: the state after `sin : $1`. */
      const holding = new Map<Variable, Expression>();
      const result = statements.map((original) => {
        if ("body" in original) holding.clear();
        const span = "span" in original ? original.span : undefined;
        const statement = mapStatement(original, (operand) =>
          hoist(holding.size > 0 ? substitute(operand, (variable) => holding.get(variable)) : operand, span),
        );
        if (statement.kind === "assign") {
          const [value] = statement.operands;
          const holdsInvariant = value.kind !== "operation" && isInvariant(value) && statement.target.role !== "slot";
          if (holdsInvariant) holding.set(statement.target, value);
          else holding.delete(statement.target);
        }
        return "body" in statement ? withBody(statement, hoistWithin(statement.body)) : statement;
      });
      return unlessSame(statements, result);
    }

    const rewritten = hoistWithin([loop]);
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
