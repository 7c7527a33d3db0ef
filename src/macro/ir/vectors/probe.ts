import * as ir from "../build.js";
import { isInnerLoop } from "../loops.js";
import type { Expression, Routine, Statement, Variable } from "../nodes.js";
import { eliminateDeadCode } from "../passes/dead-code.js";
import { rewriteStatements, withBody } from "../walk.js";

/** An outcome is a byte. */
const maxBranches = 8;

/**
 * The routine with a buffer after its count, in which each iteration notes the way that its branches went, a bit for
 * each. Undefined if its loops have no branch.
 */
export function withProbe(routine: Routine): Routine | undefined {
  const outcomes = ir.variable("outcomes", "object");
  const step = ir.variable("step", "counter");
  const outcome = ir.variable("outcome");

  const body = rewriteStatements(routine.body, (loop) => {
    if (!isInnerLoop(loop)) return loop;
    let branches = 0;
    const noteBit = (test: Expression): Statement[] => {
      if (branches === maxBranches) return [];
      const bit = ir.apply("select", test, ir.constant(2 ** branches++), ir.zero);
      return [ir.assign(outcome, ir.apply("add", outcome, bit))];
    };
    const noted = loop.body.flatMap((statement) => [
      ...statement.operands.flatMap(testsIn).flatMap(noteBit),
      statement,
    ]);
    if (branches === 0) return loop;
    return withBody(loop, [ir.assign(outcome, ir.zero), ...noted, ir.store(outcomes, step, outcome), ir.advance(step)]);
  });
  if (body === routine.body) return undefined;

  // Returning the buffer leaves only what the branches depend on.
  const returning = rewriteStatements(body, (each) => (each.kind === "return" ? ir.returns(outcomes) : each));
  const [count, ...args] = routine.parameters as [Variable, ...Variable[]];
  const parameters = [count, outcomes, ...args];
  return { ...routine, parameters, body: eliminateDeadCode([ir.assign(step, ir.zero), ...returning]) };
}

/** The tests of the selects that are always reached. */
function testsIn(expression: Expression): Expression[] {
  if (!("operands" in expression)) return [];
  const isSelect = expression.kind === "operation" && expression.operator === "select";
  return isSelect ? expression.operands.slice(0, 1) : expression.operands.flatMap(testsIn);
}
