import type { ProblemLog } from "../../source/problem.js";
import { constants } from "../builtins.js";
import { limits } from "../limits.js";
import { type MacroCall, type Statement, walk } from "../syntax/tree.js";
import { checkCommas, checkFunctionCall } from "./arguments.js";
import { checkLists, constantType, type TypeScope, typeOf, type ValueType } from "./lists.js";
import * as problems from "./problems.js";
import type { Macro } from "./program.js";

/** Checks the names that statements use, and finds their calls of macros, and those that give a list. */
export function checkStatements(
  statements: readonly Statement[],
  macros: ReadonlyMap<string, Macro>,
  log: ProblemLog,
): { calls: MacroCall[]; listStatements: Set<Statement> } {
  const variables = new Map<string, ValueType>();
  const scope: TypeScope = {
    macros,
    typeOfName: (name) => {
      if (name.kind === "symbol") return undefined;
      return variables.has(name.text) ? variables.get(name.text) : constantType(name);
    },
  };
  const listStatements = new Set<Statement>();
  const calls: MacroCall[] = [];
  const surplus = statements[limits.statements];
  if (surplus) log.report(problems.tooManyStatements(surplus.span));
  for (const statement of surplus ? [] : statements) {
    const { target, value } = statement;
    walk(value, (node) => {
      if (log.isFull) return;
      if (node.kind === "symbol") log.report(problems.symbolOutsideMacro(node.span));
      if (node.kind === "list") checkCommas(node, node.args.length, log);
      if (node.kind === "mexec") calls.push(node);
      if (node.kind === "call" && node.name === "push") log.report(problems.misplacedPush(node.span));
      else if (node.kind === "call") checkFunctionCall(node, log);
      if (node.kind === "name" && !variables.has(node.text) && !constants.has(node.text.toLowerCase())) {
        log.report(problems.unknownVariable(node, variables.keys(), macros));
      }
    });
    checkLists(value, scope, log);
    const type = statement.isUnread ? undefined : typeOf(value, scope);
    if (type === "list") listStatements.add(statement);
    if (target) variables.set(target.text, type);
  }
  return { calls, listStatements };
}
