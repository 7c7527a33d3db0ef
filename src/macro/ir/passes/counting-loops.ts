import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import { isStep, rewriteStatements } from "../walk.js";
import { numberIn } from "./fold.js";

/**
 * Replaces a loop that only counts by its outcome. Such a loop is what remains of the way down of a recursion that
 * does its work on the way up, and the other way round.
 */
export function skipCountingLoops(body: readonly Statement[]): readonly Statement[] {
  return rewriteStatements(body, (statement) => outcomeOf(statement) ?? statement);
}

/** By a loop's test, the step that leads to its end, and how the counter's last value follows from that end. */
const directions = [
  { test: "less", step: "add", outcome: "max" },
  { test: "greater", step: "subtract", outcome: "min" },
] as const;

/** A loop stops exactly at its end only if it moves towards it by one, and the end is a fixed whole number. */
function outcomeOf(statement: Statement): Statement | undefined {
  if (statement.kind !== "while" || statement.body.length !== 1) return undefined;
  const [test] = statement.operands;
  const [step] = statement.body;
  if (test.kind !== "operation" || !isStep(step)) return undefined;
  const [counter, end] = test.operands;
  const [move] = step.operands;
  if (counter !== step.target || !end || !isFixedCount(end, step.target)) return undefined;
  if (move.kind !== "operation" || numberIn(move.operands[1]) !== 1) return undefined;
  const direction = directions.find((each) => each.test === test.operator && each.step === move.operator);
  return direction && ir.assign(step.target, ir.apply(direction.outcome, counter, end));
}

function isFixedCount(end: Expression, counter: Variable): boolean {
  if (end.kind === "constant") return Number.isSafeInteger(end.value);
  if (end.kind === "variable") return end.role === "counter" && end !== counter;
  return (
    end.kind === "operation" && end.operator === "min" && end.operands.every((each) => isFixedCount(each, counter))
  );
}
