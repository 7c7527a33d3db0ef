// Leaves only the operations that a vector unit has. Both arms of a select are computed, so what could fail in one
// becomes a test before the statement. A call out of the routine gets an assignment of its own, from plain operands.
import * as ir from "../build.js";
import { varies } from "../loops.js";
import type { Expression, Operation, Statement, Variable } from "../nodes.js";
import { callsOut } from "../obstacle.js";
import type { Operator } from "../operators.js";
import { numberIn } from "../passes/fold.js";
import { mapOperands, mapStatement, rewriteStatements } from "../walk.js";
import { inlineCall } from "./library.js";
import { always, both, either, giveUpIf, not, select } from "./logic.js";
import type { Masked } from "./masks.js";
import { remainderOf } from "./remainder.js";
import { isWhole } from "./wholes.js";

/** A library call for which `inlines` holds gives way to its vector form, unless all elements share it. */
export function expandOperations(
  { body, live }: Masked,
  varying: ReadonlySet<Variable>,
  inlines: (call: Operation) => boolean,
): readonly Statement[] {
  const expansion = new Expansion(live, new Set(varying), inlines);
  return rewriteStatements(body, (statement) => expansion.statement(statement));
}

/** The largest double below a half. Adding a half itself would round this very number up to 1. */
const almostHalf = 0.49999999999999994;

/** What operations that read their first operand twice are made of. */
const repeating: Partial<Record<Operator, (x: Expression, low: Expression, high: Expression) => Expression>> = {
  square: (x) => ir.apply("multiply", x, x),
  isNaN: (x) => ir.apply("notEqual", x, x),
  inside: (x, low, high) => both(ir.apply("lessOrEqual", low, x), ir.apply("lessOrEqual", x, high)),
  outside: (x, low, high) => either(ir.apply("less", x, low), ir.apply("greater", x, high)),
  sign: (x) => withSignOf(x, 1),
  round: (x) => ir.apply("trunc", ir.apply("add", x, withSignOf(x, almostHalf))),
};

class Expansion {
  readonly #live: Expression;
  readonly #varying: Set<Variable>;
  readonly #inlines: (call: Operation) => boolean;
  #before: Statement[] = [];

  constructor(live: Expression, varying: Set<Variable>, inlines: (call: Operation) => boolean) {
    this.#inlines = inlines;
    this.#live = live;
    this.#varying = varying;
  }

  statement(original: Statement): Statement[] {
    if (original.kind === "fail" || original.kind === "exhaust") return [ir.action("exhaust", [])];
    this.#before = [];
    const statement = mapStatement(original, (operand) => this.#expression(operand, always));
    return [...this.#before, statement];
  }

  /** `chosen` is the test under which the plain call would evaluate it. */
  #expression(original: Expression, chosen: Expression): Expression {
    if (original.kind === "operation" && original.operator === "select") {
      const [condition, then, otherwise] = original.operands as [Expression, Expression, Expression];
      const test = this.#hold(this.#expression(condition, chosen));
      const arms = [this.#expression(then, both(test, chosen)), this.#expression(otherwise, both(not(test), chosen))];
      return ir.apply("select", test, ...arms);
    }
    const expression = mapOperands(original, (operand) => this.#expression(operand, chosen));
    const expanded = expression.kind === "operation" ? this.#operation(expression, chosen) : undefined;
    return expanded ?? (callsOut(expression) ? this.#hold(mapOperands(expression, this.#hold)) : expression);
  }

  #operation(operation: Operation, chosen: Expression): Expression | undefined {
    const [first, second, third] = operation.operands as [Expression, Expression, Expression];
    const rule = repeating[operation.operator];
    if (rule) return rule(this.#hold(first), second, third);
    switch (operation.operator) {
      case "bitAnd":
        return isWhole(first, this.#varying) ? operation : lowBits(this.#hold(first), (numberIn(second) as number) + 1);
      case "element":
        return this.#element(second, first, chosen);
      case "mod": {
        if (!varies(operation, this.#varying)) return undefined;
        const { value, unsure } = remainderOf(this.#hold(first), this.#hold(second), this.#hold);
        if (unsure) this.#giveUpIf(unsure, chosen);
        return value;
      }
      default:
        return varies(operation, this.#varying) && this.#inlines(operation)
          ? this.#inline(operation, chosen)
          : undefined;
    }
  }

  #inline(operation: Operation, chosen: Expression): Expression {
    const call = mapOperands(operation, this.#hold) as Operation;
    const result = ir.variable(call.operator);
    this.#varying.add(result);
    this.#before.push(...inlineCall(call, result, both(chosen, this.#live)));
    return result;
  }

  #element(list: Expression, position: Expression, chosen: Expression): Expression {
    const isCounter = isWhole(position, this.#varying);
    const index = isCounter ? position : this.#hold(position);
    const isNegative = ir.apply("less", index, ir.zero);
    const isBeyond = ir.apply("greaterOrEqual", index, ir.apply("length", list));
    const isFraction = ir.apply("notEqual", ir.apply("floor", index), index);
    const tests = isCounter ? [isNegative, isBeyond] : [either(isNegative, either(isBeyond, isFraction))];
    for (const test of tests) this.#giveUpIf(test, chosen);
    return this.#hold(ir.apply("load", list, index));
  }

  #giveUpIf(test: Expression, chosen: Expression): void {
    const wrong = both(test, chosen);
    this.#before.push(giveUpIf(varies(wrong, this.#varying) ? both(wrong, this.#live) : wrong));
  }

  readonly #hold = (expression: Expression): Expression => {
    if (expression.kind === "constant" || expression.kind === "variable") return expression;
    const holder = ir.variable("held");
    if (varies(expression, this.#varying)) this.#varying.add(holder);
    this.#before.push(ir.assign(holder, expression));
    return holder;
  };
}

/** `size` or its negative. A zero or NaN stays as it is. */
function withSignOf(x: Expression, size: number): Expression {
  const unlessPositive = select(ir.apply("less", x, ir.zero), ir.constant(-size), x);
  return select(ir.apply("greater", x, ir.zero), ir.constant(size), unlessPositive);
}

/** A whole number modulo a power of two. */
function lowBits(x: Expression, modulus: number): Expression {
  const quotient = ir.apply("floor", ir.apply("multiply", x, ir.constant(1 / modulus)));
  return ir.apply("subtract", x, ir.apply("multiply", quotient, ir.constant(modulus)));
}
