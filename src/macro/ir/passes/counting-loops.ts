import * as ir from "../build.js";
import type { Statement } from "../nodes.js";
import { isStep, rewriteStatements } from "../walk.js";

/**
 * Replaces a loop that only counts by its outcome. Such a loop is what remains of the way down of a recursion that
 * does its work on the way up, and the other way round.
 */
export function skipCountingLoops(body: readonly Statement[]): readonly Statement[] {
  return rewriteStatements(body, (statement) => outcomeOf(statement) ?? statement);
}

/** The loops that lowering makes count up by one while `k < end`, or down by one while `k > end`. */
function outcomeOf(statement: Statement): Statement | undefined {
  if (statement.kind !== "while" || statement.body.length !== 1) return undefined;
  const [test] = statement.operands;
  const [step] = statement.body;
  if (test.kind !== "operation" || !isStep(step) || step.target !== test.operands[0]) return undefined;
  return ir.assign(step.target, ir.apply(test.operator === "less" ? "max" : "min", ...test.operands));
}
