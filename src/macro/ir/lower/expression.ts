import { type BuiltinName, constants } from "../../builtins.js";
import type * as syntax from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Expression } from "../nodes.js";
import type { Operator } from "../operators.js";

/** What differs between an expression in a clause and one in a statement. */
export interface Surroundings {
  symbol(use: syntax.SymbolUse): Expression;
  /** The variable of that name, if one hides the constant. */
  variable(name: string): Expression | undefined;
  call(call: syntax.MacroCall, operands: Expression[]): Expression;
}

export const arithmetic: Readonly<Record<syntax.BinaryOperator, Operator>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "^": "power",
};

export function lowerExpression(node: syntax.Expression, surroundings: Surroundings): Expression {
  const lower = (child: syntax.Expression): Expression => lowerExpression(child, surroundings);
  switch (node.kind) {
    case "number":
      return ir.constant(node.value);
    case "symbol":
      return surroundings.symbol(node);
    case "name":
      return surroundings.variable(node.text) ?? ir.constant(constants.get(node.text.toLowerCase()) as number);
    case "group":
      return lower(node.operand);
    case "sign":
      return node.operator === "-" ? ir.apply("negate", lower(node.operand)) : lower(node.operand);
    case "binary":
      return ir.apply(
        arithmetic[node.operator],
        lowerExpression(node.left, surroundings),
        lowerExpression(node.right, surroundings),
      );
    case "call":
      return lowerBuiltin(node.name, node.args.map(lower));
    case "mexec":
      return surroundings.call(node, [node.stop, ...node.args].map(lower));
  }
}

function lowerBuiltin(name: BuiltinName, operands: Expression[]): Expression {
  const [first, ...rest] = operands as [Expression, ...Expression[]];
  switch (name) {
    case "push":
      // The clause does the pushing.
      return first;
    case "inv":
      return ir.apply("divide", ir.one, first);
    case "below":
      return oneIf(ir.apply("less", ...operands));
    case "above":
      return oneIf(ir.apply("greater", ...operands));
    case "inside":
    case "outside":
      return oneIf(ir.apply(name, ...operands));
    case "true":
      return ir.apply("select", isNonZero(first), ...rest);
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
