// An expression becomes an expression of the IR, and steps that run before it: the arguments of the functions that are
// written out in it, and the loops of its ranges.
//
// No step stands in a branch. One that belongs to an arm of a choice is guarded by that choice's test instead, as in
// `argument = test ? sin(x) : 0`. So the code stays straight, which the kernels for `map` need.
import { type BuiltinName, constants, type Reducer } from "../../builtins.js";
import { type CheckedProgram, calleeOf, type Definition, functionOf } from "../../check/program.js";
import * as syntax from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";
import type { Operator } from "../operators.js";
import { isCheap } from "../walk.js";

/** What the names and symbols of an expression stand for. */
export interface Scope {
  /** Absent outside a macro. */
  readonly symbol?: (use: syntax.SymbolUse) => Expression;
  /** The parameter, variable or index of that name. Without one, it is a constant. */
  variable(name: string): Expression | undefined;
}

export const arithmetic: Readonly<Record<syntax.BinaryOperator, Operator>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "^": "power",
};

const comparisons: Readonly<Record<syntax.ComparisonOperator, Operator>> = {
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  "==": "equal",
  "!=": "notEqual",
};

const reductions: Readonly<Record<Reducer, { readonly operator: Operator; readonly start: number }>> = {
  sum: { operator: "add", start: 0 },
  product: { operator: "multiply", start: 1 },
  min: { operator: "min", start: Number.POSITIVE_INFINITY },
  max: { operator: "max", start: Number.NEGATIVE_INFINITY },
};

export class ExpressionLowering {
  readonly #program: CheckedProgram;
  readonly #budget: Variable | undefined;
  readonly #steps: Statement[] = [];
  /** The test under which what is being lowered is evaluated, if not always. */
  #guard: Expression | undefined;

  constructor(program: CheckedProgram, budget: Variable | undefined) {
    this.#program = program;
    this.#budget = budget;
  }

  /** The steps so far, which must run before the values that were lowered with them are read. */
  takeSteps(): Statement[] {
    return this.#steps.splice(0);
  }

  step(statement: Statement): void {
    this.#steps.push(statement);
  }

  value(node: syntax.Expression, scope: Scope): Expression {
    switch (node.kind) {
      case "number":
        return ir.constant(node.value);
      case "symbol":
        return (scope.symbol as NonNullable<Scope["symbol"]>)(node);
      case "name":
      case "index":
        return scope.variable(node.text) ?? this.#constant(node);
      case "group":
        return this.value(node.operand, scope);
      case "sign":
        return node.operator === "-"
          ? ir.apply("negate", this.value(node.operand, scope))
          : this.value(node.operand, scope);
      case "binary": {
        const { operator } = node;
        const operands = this.values([node.left, node.right], scope);
        return syntax.isComparison(operator)
          ? oneIf(ir.operation(comparisons[operator], operands))
          : ir.operation(arithmetic[operator], operands);
      }
      case "list":
        return ir.list(this.values(node.args, scope));
      case "element":
        return elementAt(node, this.values([node.index, node.list], scope));
      case "call":
        return this.#builtin(node, scope);
      case "apply":
        return this.#application(node, scope);
      case "reduction":
        return this.#reduction(node, scope);
      case "mexec": {
        const operands = this.values([node.stop, ...node.args], scope);
        return ir.call(calleeOf(node, this.#program), this.#budget ? [this.#budget, ...operands] : operands, node.span);
      }
    }
  }

  /** In order: a value that can fail is held before the steps of a later one run. */
  values(nodes: readonly syntax.Expression[], scope: Scope): Expression[] {
    const values: Expression[] = [];
    let settled = 0;
    for (const node of nodes) {
      const mark = this.#steps.length;
      const value = this.value(node, scope);
      if (this.#steps.length > mark) {
        const later = this.#steps.splice(mark);
        for (; settled < values.length; settled++) {
          const earlier = values[settled] as Expression;
          if (!ir.isPure(earlier)) values[settled] = this.hold(earlier);
        }
        for (const step of later) this.step(step);
      }
      values.push(value);
    }
    return values;
  }

  /** Evaluates a value once, and gives what to read it from. */
  hold(value: Expression, role: Variable["role"] = "number"): Expression {
    if (value.kind === "constant" || value.kind === "variable") return value;
    const holder = ir.variable("held", role);
    this.step(ir.assign(holder, isCheap(value) ? value : this.#guarded(value, ir.zero)));
    return holder;
  }

  /** Adds a loop of the steps that `body` makes, for each value of the range's index. */
  repeat({ index: name, from, to, span }: syntax.Range, scope: Scope, body: (inner: Scope) => void): void {
    const [first, last] = this.values([from, to], scope) as [Expression, Expression];
    const index = ir.variable("index");
    const end = ir.variable("end");
    // From 2^53 on, a step of 1 would not move the index.
    const isCountable = (limit: Variable): Expression => ir.apply("less", ir.apply("abs", limit), ir.constant(2 ** 53));
    const isBad = ir.apply("not", ir.both(isCountable(index), isCountable(end)));
    this.step(ir.assign(index, this.#guarded(first, ir.one), span));
    this.step(ir.assign(end, this.#guarded(last, ir.zero), span));
    this.step(ir.when(isBad, [ir.fail({ helper: "badRange" }, [index, end], span)]));
    if (this.#budget) {
      const length = ir.apply("max", ir.zero, ir.offset(ir.apply("floor", ir.apply("subtract", end, index)), 1));
      this.step(ir.when(ir.apply("overdraw", this.#budget, length), [ir.action("exhaust", [], span)]));
    }

    const mark = this.#steps.length;
    const inner = { ...scope, variable: (text: string) => (text === name.text ? index : scope.variable(text)) };
    this.#under(undefined, () => body(inner));
    this.step(ir.loop(ir.apply("lessOrEqual", index, end), [...this.#steps.splice(mark), ir.advance(index)]));
  }

  #reduction({ name, operand, range, span }: syntax.Reduction, scope: Scope): Expression {
    const { operator, start } = reductions[name];
    const total = ir.variable("total");
    this.step(ir.assign(total, ir.constant(start)));
    this.repeat(range, scope, (inner) => {
      this.step(ir.assign(total, ir.apply(operator, total, this.value(operand, inner)), span));
    });
    return total;
  }

  #constant({ text, span }: syntax.Name): Expression {
    const constant = this.#program.constants.get(text);
    if (!constant) return ir.constant(constants.get(text.toLowerCase()) as number);
    if (!this.#program.storedConstants.has(constant)) return this.writeOut(constant, []);
    return this.hold(ir.call(constant, [], span), constant.isList ? "object" : "number");
  }

  #application(node: syntax.Application, scope: Scope): Expression {
    const callee = functionOf(node, this.#program);
    const values = this.values(node.args, scope);
    if (!callee.value) return ir.call(callee, values, node.span);
    const held = values.map((value, index) => this.hold(value, callee.parameters[index]?.isList ? "object" : "number"));
    return this.writeOut(callee, held);
  }

  /** The value of a function or constant. Each of `args` may be read any number of times. */
  writeOut({ value, names }: Definition, args: readonly Expression[]): Expression {
    return this.value(value as syntax.Expression, { variable: (name) => args[names.get(name)?.index ?? -1] });
  }

  #builtin({ name, args }: syntax.Call, scope: Scope): Expression {
    const value = (position: number) => (): Expression => this.value(args[position] as syntax.Expression, scope);
    const test = (position: number): Expression => isNonZero(value(position)());
    switch (name) {
      case "true":
      case "if":
        return this.#choose(test(0), value(1), value(2));
      case "and":
      case "or": {
        const decided = (): Expression => ir.constant(name === "or");
        // By halves, which keeps the result shallow however many there are.
        const verdict = (from: number, to: number): Expression => {
          if (to - from === 1) return test(from);
          const middle = (from + to) >>> 1;
          const rest = (): Expression => verdict(middle, to);
          const first = verdict(from, middle);
          return name === "and" ? this.#choose(first, rest, decided) : this.#choose(first, decided, rest);
        };
        return oneIf(verdict(0, args.length));
      }
      default:
        return lowerBuiltin(name, this.values(args, scope));
    }
  }

  #choose(condition: Expression, then: () => Expression, otherwise: () => Expression): Expression {
    const mark = this.#steps.length;
    const [chosen, rejected] = [ir.variable("chosen"), ir.variable("rejected")];
    const arms = [this.#under(chosen, then), this.#under(rejected, otherwise)];
    if (this.#steps.length === mark) return ir.apply("select", condition, ...arms);
    const setGuard = (guard: Variable, test: Expression): Statement =>
      ir.assign(guard, this.#guarded(test, ir.constant(false)));
    this.#steps.splice(mark, 0, setGuard(chosen, condition), setGuard(rejected, ir.apply("not", chosen)));
    return ir.apply("select", chosen, ...arms);
  }

  #under<Result>(guard: Expression | undefined, lower: () => Result): Result {
    const outer = this.#guard;
    this.#guard = guard;
    const result = lower();
    this.#guard = outer;
    return result;
  }

  #guarded(value: Expression, otherwise: Expression): Expression {
    return this.#guard ? ir.apply("select", this.#guard, value, otherwise) : value;
  }
}

/** `operands` are the index and the list. */
export function elementAt({ list, span }: syntax.Element, operands: readonly Expression[]): Expression {
  return ir.operation("element", operands, { list: spellingOf(list), span });
}

function spellingOf(list: syntax.Element["list"]): string {
  if (list.kind === "name") return list.text;
  return list.reading.of === "argument" ? `$${list.reading.position}` : "";
}

function lowerBuiltin(name: Exclude<BuiltinName, "true" | "if" | "and" | "or">, operands: Expression[]): Expression {
  const [first, ...rest] = operands as [Expression, ...Expression[]];
  switch (name) {
    case "push":
      // The clause does the pushing.
      return first;
    case "inv":
      return ir.apply("divide", ir.one, first);
    case "round":
      return ir.apply(rest.length > 0 ? "roundTo" : "round", ...operands);
    case "below":
      return oneIf(ir.apply("less", ...operands));
    case "above":
      return oneIf(ir.apply("greater", ...operands));
    case "inside":
    case "outside":
      return oneIf(ir.apply(name, ...operands));
    case "not":
      return oneIf(ir.apply("equal", first, ir.zero));
    case "round_decimal":
      return ir.apply("roundDecimal", ...operands);
    default:
      return ir.apply(name, ...operands);
  }
}

function oneIf(test: Expression): Expression {
  return ir.apply("select", test, ir.one, ir.zero);
}

export function isNonZero(value: Expression): Expression {
  return ir.apply("notEqual", value, ir.zero);
}
