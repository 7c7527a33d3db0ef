import type { Problem, ProblemLog } from "../../source/problem.js";
import { builtin, constants } from "../builtins.js";
import { type Clause, type Expression, type Rexec, walk } from "../syntax/tree.js";
import { extension } from "./problems.js";

/** Reports the first extension in each expression of a clause. */
export function checkStrictClause({ value }: Clause, log: ProblemLog): void {
  const isList = value.kind === "rexec" || (value.kind === "call" && value.form === "colon");
  if (value.kind === "call" && isList && builtin(value.name).extension) {
    log.report(extension(`The function \`${value.name}\``, value.span));
  }
  for (const expression of isList ? value.args : [value]) {
    const problem = firstExtension(expression);
    if (problem) log.report(problem);
  }
}

function firstExtension(expression: Expression): Problem | undefined {
  const operatorsSeen = new Set<string>();

  function asExtension(node: Expression | Rexec): Problem | undefined {
    switch (node.kind) {
      case "group":
        return extension("A pair of parentheses", node.span);
      case "call":
        return extension(`The call form \`${node.name}(...)\``, node.span);
      case "mexec":
        return extension("`mexec` inside a macro", node.span);
      case "name":
        return constants.has(node.text.toLowerCase())
          ? extension(`The constant \`${node.text}\``, node.span)
          : undefined;
      case "sign":
        return node.operand.kind === "sign" ? extension("A second sign", node.span) : undefined;
      case "binary": {
        const family = node.operator === "+" || node.operator === "-" ? "additive" : "multiplicative";
        if (operatorsSeen.has(family)) return extension(`More than one ${family} operator`, expression.span);
        operatorsSeen.add(family);
        return undefined;
      }
      default:
        return undefined;
    }
  }

  let found: Problem | undefined;
  walk(expression, (node) => {
    found ??= asExtension(node);
  });
  return found;
}
