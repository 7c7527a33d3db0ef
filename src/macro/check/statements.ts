import type { ProblemLog } from "../../source/problem.js";
import { constants } from "../builtins.js";
import { type MacroCall, type Statement, walk } from "../syntax/tree.js";
import { checkFunctionCall } from "./arguments.js";
import * as problems from "./problems.js";
import type { Macro } from "./program.js";

/** Checks the names that statements use, and returns their calls of macros. */
export function checkStatements(
  statements: readonly Statement[],
  macros: ReadonlyMap<string, Macro>,
  log: ProblemLog,
): MacroCall[] {
  const variables = new Set<string>();
  const calls: MacroCall[] = [];
  for (const { target, value } of statements) {
    walk(value, (node) => {
      if (log.isFull) return;
      if (node.kind === "symbol") log.report(problems.symbolOutsideMacro(node.span));
      if (node.kind === "mexec") calls.push(node);
      if (node.kind === "call" && node.name === "push") log.report(problems.misplacedPush(node.span));
      else if (node.kind === "call") checkFunctionCall(node, log);
      if (node.kind === "name" && !variables.has(node.text) && !constants.has(node.text.toLowerCase())) {
        log.report(problems.unknownVariable(node, variables, macros.has(node.text)));
      }
    });
    if (target) variables.add(target.text);
  }
  return calls;
}
