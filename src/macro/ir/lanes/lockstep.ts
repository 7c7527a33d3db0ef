import * as ir from "../build.js";
import { varies } from "../loops.js";
import type { Expression, Routine, Statement, Variable } from "../nodes.js";
import { isGuard, mapStatement, withBody } from "../walk.js";
import { KernelInterface, Lane } from "./lane.js";

/**
 * A kernel for a routine whose branches do not depend on its arguments, unless to fail. All lanes then take the same path, so they
 * share the counters and the tests, and only the `varying` variables are repeated. The tail is left to the caller.
 */
export function inLockstep(scalar: Routine, varying: ReadonlySet<Variable>, laneCount: number): Routine {
  const kernel = new KernelInterface(scalar);
  const lanes = Lane.several(laneCount, (variable) => varying.has(variable));
  const first = ir.variable("first", "counter");
  const group = { name: "group" };
  const elementOf = (lane: Lane): Expression => ir.offset(first, lane.position);

  function widen(statements: readonly Statement[]): Statement[] {
    const result: Statement[] = [];
    // A run of assignments is written lane after lane, so that one lane's temporaries die before the next needs any.
    let run: Statement[] = [];
    const endRun = (): void => {
      result.push(...lanes.flatMap((lane) => lane.statements(run)));
      run = [];
    };
    for (const statement of statements) {
      const isTest = statement.kind === "evaluate" || (isGuard(statement) && varies(statement, varying));
      if (statement.kind === "assign" ? varying.has(statement.target) : isTest) {
        run.push(statement);
      } else {
        endRun();
        result.push(...shared(statement));
      }
    }
    endRun();
    return result;
  }

  function shared(statement: Statement): Statement[] {
    if ("body" in statement) return [withBody(statement, widen(statement.body))];
    // Any lane will do for an error, which the caller drops to look for the first element that fails.
    if (statement.kind !== "return") return [mapStatement(statement, (lanes[0] as Lane).expression)];
    const result = statement.operands[0] as Expression;
    return [...lanes.map((lane) => ir.store(kernel.results, elementOf(lane), lane.expression(result))), ir.exit(group)];
  }

  const runGroup = [...lanes.flatMap((lane) => kernel.loadArguments(lane, elementOf(lane))), ...widen(scalar.body)];
  const groupFits = ir.apply("lessOrEqual", ir.offset(first, laneCount), kernel.length);
  const groups = ir.loop(groupFits, [ir.block(group, runGroup), ir.advance(first, laneCount)]);
  return kernel.routine([ir.assign(first, ir.zero), groups, ir.returns(first)], scalar.depth);
}
