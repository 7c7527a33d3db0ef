// Constructors for the IR, imported as `ir`.
import type { Span } from "../../source/source-file.js";
import type {
  Action,
  Assign,
  Block,
  Branch,
  Call,
  Constant,
  Exit,
  Expression,
  Fault,
  Label,
  Operation,
  Statement,
  Variable,
} from "./nodes.js";
import { factsOf, type Operator, type Value } from "./operators.js";

export function constant(value: Value): Constant {
  return { kind: "constant", value };
}

export const zero = constant(0);
export const one = constant(1);

export function variable(name: string, role: Variable["role"] = "number"): Variable {
  return { kind: "variable", name, role };
}

export function apply(operator: Operator, ...operands: Expression[]): Expression {
  return operation(operator, operands);
}

export function operation(
  operator: Operator,
  operands: readonly Expression[],
  origin?: Operation["origin"],
): Operation {
  return { kind: "operation", operator, operands, pure: !factsOf(operator).effect && operands.every(isPure), origin };
}

export function list(elements: readonly Expression[]): Expression {
  return operation("list", elements);
}

export function isPure(expression: Expression): boolean {
  return expression.kind === "operation" ? expression.pure : expression.kind !== "call";
}

export function offset(base: Expression, amount: number): Expression {
  if (amount === 0) return base;
  return apply(amount > 0 ? "add" : "subtract", base, constant(Math.abs(amount)));
}

/** Of two tests. The second is made only if the first holds. */
export function both(first: Expression, second: Expression): Expression {
  return apply("select", first, second, constant(false));
}

export function call(callee: Call["callee"], operands: readonly Expression[], span: Span): Expression {
  return { kind: "call", callee, operands, span };
}

export function assign(target: Variable, value: Expression, span?: Span): Assign {
  return { kind: "assign", target, operands: [value], span };
}

export function advance(counter: Variable, amount = 1): Assign {
  return assign(counter, offset(counter, amount));
}

export function store(buffer: Variable, index: Expression, value: Expression): Assign {
  return assign(buffer, apply("store", buffer, index, value));
}

export function action(kind: Action["kind"], operands: readonly Expression[], span?: Span): Action {
  return { kind, operands, span };
}

export function fail(fault: Fault, operands: readonly Expression[], span: Span): Action {
  return { kind: "fail", fault, operands, span };
}

export function returns(value: Expression): Action {
  return action("return", [value]);
}

export function exit(label: Label): Exit {
  return { kind: "exit", label, operands: [] };
}

export function when(test: Expression, body: readonly Statement[], span?: Span): Branch {
  return { kind: "if", operands: [test], body, span };
}

export function loop(test: Expression, body: readonly Statement[]): Branch {
  return { kind: "while", operands: [test], body, span: undefined };
}

export function block(label: Label, body: readonly Statement[]): Block {
  return { kind: "block", label, operands: [], body };
}
