import type { Call, Expression, Operation, Routine, Statement } from "./nodes.js";
import { factsOf } from "./operators.js";
import { forEachStatement, someOperand, variablesWritten } from "./walk.js";

/** Why a routine gets no kernel of some kind, in words for the macro's author. */
export interface Obstacle {
  readonly obstacle: string;
}

export function isObstacle(outcome: object): outcome is Obstacle {
  return "obstacle" in outcome;
}

/** Whether it leaves the routine, for a library or for another macro. */
export function callsOut(expression: Expression): boolean {
  return expression.kind === "call" || (expression.kind === "operation" && factsOf(expression.operator).heavy === true);
}

const spellings: Record<string, string> = { power: "^", roundTo: "round with digits", roundDecimal: "round_decimal" };

export function callInLoop(call: Expression): Obstacle {
  const operator = call.kind === "operation" ? call.operator : "mexec";
  const name = spellings[operator] ?? operator;
  return { obstacle: `the loop needs ${name} of a value that differs between elements` };
}

/** A kernel shares each list among its elements, so no run may put another in its place. */
export function swapsLists({ parameters, body }: Routine): boolean {
  const written = variablesWritten(body);
  return parameters.some((parameter) => parameter.role === "object" && written.has(parameter));
}

export const swappedLists: Obstacle = { obstacle: "rexec passes one list in place of another" };

/** Every expression in these statements that `callsOut`. */
export function callsIn(body: readonly Statement[]): (Call | Operation)[] {
  const calls = new Set<Call | Operation>();
  forEachStatement(body, (statement) =>
    someOperand(statement, (operand) => callsOut(operand) && !calls.add(operand as Call | Operation)),
  );
  return [...calls];
}
