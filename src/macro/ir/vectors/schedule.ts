// The order in which the vectors in flight take their turns.
import * as ir from "../build.js";
import { varies, varyingVariables } from "../loops.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import { callsOut } from "../obstacle.js";
import { mapOperands, mapStatement, rewriteStatements, someOperand } from "../walk.js";

export interface Schedule {
  /** The variables and buffers of which each element has its own. */
  readonly varying: ReadonlySet<Variable>;
  /** How many vectors keep the processor busy. */
  readonly vectors: number;
  /** How many of them take each step together. The others wait, so that their temporaries need no registers yet. */
  readonly abreast: number;
}

/** A statement, for one of the vectors in flight. One that all elements share is for the first. */
interface Turn {
  readonly statement: Statement;
  readonly copy: number;
}

export function inTurns(statements: readonly Statement[], { varying, vectors, abreast }: Schedule): Turn[] {
  const turns: Turn[] = [];
  let run: Statement[] = [];
  const endRun = (): void => {
    for (let first = 0; first < vectors; first += abreast) {
      for (const statement of run) {
        for (let copy = first; copy < Math.min(vectors, first + abreast); copy++) turns.push({ statement, copy });
      }
    }
    run = [];
  };
  for (const statement of statements) {
    if (statement.kind === "assign" && varying.has(statement.target)) {
      // A call out of the kernel may be made for all the vectors at once.
      const isCall = someOperand(statement, callsOut);
      if (isCall) endRun();
      run.push(statement);
      if (isCall) endRun();
    } else {
      endRun();
      turns.push({ statement, copy: 0 });
    }
  }
  endRun();
  return turns;
}

/**
 * Cuts assignments into steps of two operations or so. In a library function each operation waits for the one before, and
 * a processor does not look far enough ahead to find the next vector's. In small steps, several vectors go abreast.
 */
export function inSmallSteps(body: readonly Statement[], inputs: readonly Variable[]): readonly Statement[] {
  const varying = varyingVariables(body, inputs);
  return rewriteStatements(body, (statement) => {
    if (statement.kind !== "assign" || someOperand(statement, callsOut)) return statement;
    const steps: Statement[] = [];
    const cut = (expression: Expression): Expression => {
      if (expression.kind !== "operation" || !varies(expression, varying)) return expression;
      const rest = mapOperands(expression, cut);
      if (!someOperand(rest, ({ kind }) => kind === "operation")) return rest;
      const step = ir.variable("step");
      steps.push(ir.assign(step, rest));
      return step;
    };
    const last = mapStatement(statement, (value) => mapOperands(value, cut));
    return [...steps, last];
  });
}
