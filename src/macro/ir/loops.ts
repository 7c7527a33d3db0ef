// What the kernels for `map` need to know of a routine: which values differ between elements, and what its loops hold.
import type { Branch, Expression, Routine, Statement, Variable } from "./nodes.js";
import { forEachRead, forEachStatement, someOperand, someStatement } from "./walk.js";

/** The arguments of which each element has its own. The others are lists. */
export function columnsOf({ parameters }: Routine): Variable[] {
  return parameters.slice(1).filter(({ role }) => role !== "object");
}

/** The `inputs`, and all that is computed from them. */
export function varyingVariables(body: readonly Statement[], inputs: Iterable<Variable>): Set<Variable> {
  const varying = new Set(inputs);
  for (let known = -1; known < varying.size; ) {
    known = varying.size;
    forEachStatement(body, (statement) => {
      if (statement.kind === "assign" && varies(statement, varying)) varying.add(statement.target);
    });
  }
  return varying;
}

/** Whether an expression, or a statement apart from its body, reads a varying variable. */
export function varies(node: Statement | Expression, varying: ReadonlySet<Variable>): boolean {
  if (node.kind === "variable") return varying.has(node);
  return node.kind !== "constant" && node.operands.some((operand) => varies(operand, varying));
}

/** The variables that a loop reads before it sets them, and so must hold from one iteration to the next. */
export function liveRound(loop: Branch): Set<Variable> {
  const set = new Set<Variable>();
  const live = new Set<Variable>();
  forEachStatement([loop], (statement) => {
    forEachRead(statement, (variable) => {
      if (!set.has(variable)) live.add(variable);
    });
    if (statement.kind === "assign") set.add(statement.target);
  });
  return live;
}

export function loopsIn(body: readonly Statement[]): Branch[] {
  const loops: Branch[] = [];
  forEachStatement(body, (statement) => {
    if (statement.kind === "while") loops.push(statement);
  });
  return loops;
}

/** Whether it is a loop with no other inside. A loop around that one only goes from claim to claim. */
export function isInnerLoop(statement: Statement): statement is Branch & { kind: "while" } {
  return statement.kind === "while" && !someStatement(statement.body, ({ kind }) => kind === "while");
}

/** The first expression in these statements, or inside them, for which `test` holds. */
export function findExpression(
  body: readonly Statement[],
  test: (expression: Expression) => boolean,
): Expression | undefined {
  let found: Expression | undefined;
  const isIt = (expression: Expression): boolean => {
    if (test(expression)) found = expression;
    return found !== undefined;
  };
  someStatement(body, (statement) => someOperand(statement, isIt));
  return found;
}

/** Statements and operations. */
export function sizeOf(nodes: readonly (Statement | Expression)[]): number {
  let size = 0;
  for (const node of nodes) {
    if ("operands" in node) size += 1 + sizeOf(node.operands) + ("body" in node ? sizeOf(node.body) : 0);
  }
  return size;
}
