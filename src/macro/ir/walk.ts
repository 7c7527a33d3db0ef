import * as ir from "./build.js";
import type { Assign, Block, Branch, Expression, Statement, Variable } from "./nodes.js";
import { factsOf } from "./operators.js";

/** Calls `visit` on each statement and on all inside it, outer ones first. */
export function forEachStatement(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    if ("body" in statement) forEachStatement(statement.body, visit);
  }
}

export function someStatement(statements: readonly Statement[], test: (statement: Statement) => boolean): boolean {
  return statements.some(
    (statement) => test(statement) || ("body" in statement && someStatement(statement.body, test)),
  );
}

/** Whether `test` holds for any expression that a statement or expression is made of. It does not enter bodies. */
export function someOperand(node: Statement | Expression, test: (expression: Expression) => boolean): boolean {
  return "operands" in node && node.operands.some((operand) => test(operand) || someOperand(operand, test));
}

/** Calls `visit` for each variable that a statement or expression reads. It does not enter bodies. */
export function forEachRead(node: Statement | Expression, visit: (variable: Variable) => void): void {
  if (node.kind === "variable") visit(node);
  else if (node.kind !== "constant") for (const operand of node.operands) forEachRead(operand, visit);
}

export function variablesWritten(statements: readonly Statement[]): Set<Variable> {
  const written = new Set<Variable>();
  forEachStatement(statements, (statement) => {
    if (statement.kind === "assign") written.add(statement.target);
  });
  return written;
}

export function variablesRead(statements: readonly Statement[]): Set<Variable> {
  const read = new Set<Variable>();
  const note = (variable: Variable): void => void read.add(variable);
  forEachStatement(statements, (statement) => forEachRead(statement, note));
  return read;
}

/** Whether it cannot fail, and calls no library. */
export function isCheap(expression: Expression): boolean {
  const isHeavy = (each: Expression): boolean => each.kind === "operation" && factsOf(each.operator).heavy === true;
  return ir.isPure(expression) && !isHeavy(expression) && !someOperand(expression, isHeavy);
}

/** Whether control never passes from this statement to the next. */
export function neverCompletes(statement: Statement | undefined): boolean {
  if (statement?.kind === "while") return statement.operands[0].kind === "constant" && !!statement.operands[0].value;
  const kind = statement?.kind;
  return kind === "return" || kind === "exit" || kind === "fail" || kind === "exhaust";
}

/** Whether it is an `if` that does nothing but fail. */
export function isGuard(statement: Statement): boolean {
  return statement.kind === "if" && (statement.body[0]?.kind === "fail" || statement.body[0]?.kind === "exhaust");
}

/** Whether it moves a counter by a constant, as in `k = k + 1`. */
export function isStep(statement: Statement | undefined): statement is Assign {
  if (statement?.kind !== "assign" || statement.target.role !== "counter") return false;
  const [value] = statement.operands;
  if (value.kind !== "operation" || (value.operator !== "add" && value.operator !== "subtract")) return false;
  return value.operands[0] === statement.target && value.operands[1]?.kind === "constant";
}

type Rewrite = (expression: Expression) => Expression;

/** The list itself if nothing in it changes, so that untouched code is shared and not copied. */
function mapList(operands: readonly Expression[], rewrite: Rewrite): readonly Expression[] {
  let copy: Expression[] | undefined;
  for (let position = 0; position < operands.length; position++) {
    const operand = operands[position] as Expression;
    const rewritten = rewrite(operand);
    if (rewritten === operand) continue;
    copy ??= [...operands];
    copy[position] = rewritten;
  }
  return copy ?? operands;
}

export function mapOperands(expression: Expression, rewrite: Rewrite): Expression {
  if (expression.kind === "constant" || expression.kind === "variable") return expression;
  const operands = mapList(expression.operands, rewrite);
  if (operands === expression.operands) return expression;
  return expression.kind === "call"
    ? { ...expression, operands }
    : ir.operation(expression.operator, operands, expression.origin);
}

/** Rewrites a statement's own operands, and not those in its body. */
export function mapStatement<Kind extends Statement>(statement: Kind, rewrite: Rewrite): Kind {
  const operands = mapList(statement.operands, rewrite);
  return operands === statement.operands ? statement : { ...statement, operands };
}

export function withBody<Kind extends Branch | Block>(statement: Kind, body: readonly Statement[]): Kind {
  return body === statement.body ? statement : { ...statement, body };
}

/** `before` if `after` holds the same statements. So a pass that finds nothing to do returns its input. */
export function unlessSame(before: readonly Statement[], after: readonly Statement[]): readonly Statement[] {
  const isSame = before.length === after.length && before.every((statement, position) => statement === after[position]);
  return isSame ? before : after;
}

/** Replaces each statement by what `rewrite` makes of it, inner ones first. */
export function rewriteStatements(
  statements: readonly Statement[],
  rewrite: (statement: Statement) => Statement | readonly Statement[],
): readonly Statement[] {
  const result: Statement[] = [];
  for (const statement of statements) {
    const rewritten = rewrite(
      "body" in statement ? withBody(statement, rewriteStatements(statement.body, rewrite)) : statement,
    );
    if ("kind" in rewritten) result.push(rewritten);
    else for (const replacement of rewritten) result.push(replacement);
  }
  return unlessSame(statements, result);
}

/** Rewrites every expression from its leaves up. */
export function rewriteExpressions(statements: readonly Statement[], rewrite: Rewrite): readonly Statement[] {
  const deeply: Rewrite = (expression) => rewrite(mapOperands(expression, deeply));
  return rewriteStatements(statements, (statement) => mapStatement(statement, deeply));
}

/** Replaces each variable by what `replacementOf` gives for it, if that is anything. */
export function substitute(
  expression: Expression,
  replacementOf: (variable: Variable) => Expression | undefined,
): Expression {
  if (expression.kind === "variable") return replacementOf(expression) ?? expression;
  return mapOperands(expression, (operand) => substitute(operand, replacementOf));
}

/** The same throughout statements, where a variable is assigned as well as where it is read. */
export function renameVariables(
  statements: readonly Statement[],
  replacementOf: (variable: Variable) => Variable | undefined,
): readonly Statement[] {
  return rewriteStatements(statements, (original) => {
    const statement = mapStatement(original, (operand) => substitute(operand, replacementOf));
    if (statement.kind !== "assign") return statement;
    return { ...statement, target: replacementOf(statement.target) ?? statement.target };
  });
}
