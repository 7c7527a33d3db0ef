import { type BuiltinName, constants } from "../../builtins.js";
import * as syntax from "../../syntax/tree.js";
import * as ir from "../build.js";
import type { Expression } from "../nodes.js";
import type { Operator } from "../operators.js";

/** What differs between an expression in a clause and one in a statement. */
export interface Surroundings {
  symbol(use: syntax.SymbolUse): Expression;
  /** The parameter or variable of that name. Without one, it is a constant. */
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

const comparisons: Readonly<Record<syntax.ComparisonOperator, Operator>> = {
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  "==": "equal",
  "!=": "notEqual",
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
    case "binary": {
      const { operator } = node;
      const left = lowerExpression(node.left, surroundings);
      const right = lowerExpression(node.right, surroundings);
      return syntax.isComparison(operator)
        ? oneIf(ir.apply(comparisons[operator], left, right))
        : ir.apply(arithmetic[operator], left, right);
    }
    case "list":
      return ir.list(node.args.map(lower));
    case "element": {
      const origin = { list: spellingOf(node.list), span: node.span };
      return ir.operation("element", [lower(node.index), lower(node.list)], origin);
    }
    case "call":
      return lowerBuiltin(node.name, node.args.map(lower));
    case "mexec":
      return surroundings.call(node, [node.stop, ...node.args].map(lower));
  }
}

function spellingOf(list: syntax.Element["list"]): string {
  if (list.kind === "name") return list.text;
  return list.reading.of === "argument" ? `$${list.reading.position}` : "";
}

function lowerBuiltin(name: BuiltinName, operands: Expression[]): Expression {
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
