import type { BinaryOperator } from "estree";
import * as js from "../../js/builders.js";
import type { Span } from "../../source/source-file.js";
import { isPure } from "../ir/build.js";
import type { Expression, Operation, RoutineName, Variable } from "../ir/nodes.js";
import { isBitwise, isLibraryFunction, type LibraryFunction, usesOurs } from "../ir/operators.js";
import { isCheap } from "../ir/walk.js";
import { isPrecision } from "../runtime/stops.js";
import { callerSite, type Unit } from "./unit.js";

/** What an expression needs to know of the function it stands in. */
export interface Context {
  readonly unit: Unit;
  variable(variable: Variable): js.Expression;
  /** What an error at that place blames. */
  site(span: Span): js.Expression;
  callRoutine(name: RoutineName, operands: readonly js.Expression[]): js.Expression;
}

export function generateExpression(expression: Expression, context: Context): js.Expression {
  if (expression.kind === "constant") return js.literal(expression.value);
  if (expression.kind === "variable") return context.variable(expression);

  const operands: js.Expression[] = [];
  for (const operand of expression.operands) operands.push(generateExpression(operand, context));
  if (expression.kind === "operation") return generateOperation(expression, operands, context);

  const { callee, span } = expression;
  if (typeof callee === "string") return context.callRoutine(callee, operands);
  const { unit } = context;
  if ("kind" in callee) return js.call(unit.definition(callee), operands);
  const stop = expression.operands[unit.settings.budgeted ? 1 : 0];
  const role = stop?.kind !== "constant" ? "Nested" : isPrecision(stop.value) ? "Precision" : "Count";
  return js.from(span, js.call(unit.callee(callee, role), [unit.site(callee, span), ...operands]));
}

const infix = {
  add: "+",
  subtract: "-",
  multiply: "*",
  divide: "/",
  bitAnd: "&",
  less: "<",
  lessOrEqual: "<=",
  greater: ">",
  greaterOrEqual: ">=",
  equal: "===",
  notEqual: "!==",
} satisfies Partial<Record<Operation["operator"], BinaryOperator>>;

function isInfix(operator: string): operator is keyof typeof infix {
  return Object.hasOwn(infix, operator);
}

function generateOperation(operation: Operation, operands: readonly js.Expression[], context: Context): js.Expression {
  const { unit } = context;
  const { operator } = operation;
  const [first, second, third] = operands as readonly [js.Expression, js.Expression, js.Expression];
  if (isBitwise(operator)) throw new Error(`Only a vector kernel has ${operator}.`);
  if (isLibraryFunction(operator)) return generateLibraryCall(operator, operands, unit);
  if (isInfix(operator)) return js.binary(infix[operator], first, second);
  switch (operator) {
    case "negate":
      return js.unary("-", first);
    case "not":
      return js.unary("!", first);
    case "select":
      return js.conditional(first, second, third);
    case "isNaN":
      return js.call(js.member(js.id("Number"), "isNaN"), operands);
    case "square":
      return canWriteOut(operation) ? js.binary("*", first, first) : unit.callHelper(operator, operands);
    case "inside":
      if (!canWriteOut(operation)) return unit.callHelper(operator, operands);
      return js.logical("&&", js.binary("<=", second, first), js.binary("<=", first, third));
    case "outside":
      if (!canWriteOut(operation)) return unit.callHelper(operator, operands);
      return js.logical("||", js.binary("<", first, second), js.binary(">", first, third));
    case "exp10":
      return unit.callHelper(unit.settings.math === "portable" ? "portableExp10" : operator, operands);
    case "mod":
    case "gcd":
    case "mulmod":
    case "powmod":
    case "roundDecimal":
    case "round":
    case "roundTo":
    case "trimColumn":
    case "stirling1":
    case "stirling2":
      return unit.callHelper(operator, operands);
    case "newColumn":
    case "growColumn":
      return unit.callHelper(operator, [callerSite, ...operands]);
    case "list":
      return js.array(operands);
    case "element":
      return generateElement(operation, first, second, context);
    case "newArray": {
      const { list: name, span } = operation.origin as NonNullable<Operation["origin"]>;
      return js.from(span, unit.callHelper(operator, [context.site(span), js.literal(name), first]));
    }
    case "zeros":
      // A typed array lives outside the heap, and making one would cost more than a short run.
      return js.call(js.member(js.construct(js.id("Array"), operands), "fill"), [js.literal(0)]);
    case "load":
      return js.index(first, second);
    case "store":
    case "put":
      return js.assign(js.index(first, second), third);
    case "length":
      return js.member(first, "length");
    case "overdraw":
      return js.binary("<", js.assign(js.member(first, "left"), second, "-="), js.literal(0));
    default:
      return js.call(js.member(js.id("Math"), operator satisfies keyof Math), operands);
  }
}

function generateLibraryCall(operator: LibraryFunction, operands: readonly js.Expression[], unit: Unit): js.Expression {
  const [first, second] = operands as readonly [js.Expression, js.Expression];
  if (!usesOurs(operator, unit.settings)) {
    return operator === "power"
      ? js.binary("**", first, second)
      : js.call(js.member(js.id("Math"), operator), operands);
  }
  if (operator === "hypot" && operands.length === 2) return unit.callHelper("hypot2", operands);
  return unit.callHelper(operator === "power" ? "pow" : operator, operands);
}

/**
 * One test catches an index that is fractional or outside, and an element that is no number. Written out, it also gives
 * each read a record of its own of the kinds of array that it meets, where a helper would see those of all macros.
 */
function generateElement(
  { operands, origin }: Operation,
  index: js.Expression,
  list: js.Expression,
  context: Context,
): js.Expression {
  const { list: name, span } = origin as NonNullable<Operation["origin"]>;
  const details = [context.site(span), js.literal(name), list, index];
  if (!isCheap(operands[0] as Expression)) return js.from(span, context.unit.callHelper("elementOf", details));
  const element = js.index(list, index);
  const isNumber = js.binary("===", js.unary("typeof", element), js.literal("number"));
  return js.conditional(isNumber, element, js.from(span, context.unit.callHelper("noElement", details)));
}

/** Whether the first operand may be named twice, and the last not at all. */
function canWriteOut(operation: Operation): boolean {
  return isPure(operation) && operation.operands[0]?.kind !== "operation";
}
