import type { ProblemLog } from "../../source/problem.js";
import { constants } from "../builtins.js";
import { limits } from "../limits.js";
import { type MacroCall, type Statement, walk } from "../syntax/tree.js";
import type { Footprints } from "./footprint.js";
import { checkLists, constantType, type TypeScope, typeOf, type ValueType } from "./lists.js";
import * as problems from "./problems.js";
import type { FileNames } from "./program.js";

/** Checks the names that statements use, and finds their calls of macros, and those that give a list. */
export function checkStatements(
  statements: readonly Statement[],
  file: FileNames,
  footprints: Footprints,
  log: ProblemLog,
): { calls: MacroCall[]; listStatements: Set<Statement> } {
  const variables = new Map<string, ValueType>();
  const scope: TypeScope = {
    ...file,
    typeOfName: (name) => {
      if (name.kind === "symbol") return undefined;
      return variables.has(name.text) ? variables.get(name.text) : constantType(name, file);
    },
  };
  const isKnown = (text: string): boolean =>
    variables.has(text) || file.constants.has(text) || constants.has(text.toLowerCase());
  const listStatements = new Set<Statement>();
  const calls: MacroCall[] = [];
  const surplus = statements[limits.statements];
  if (surplus) log.report(problems.tooManyStatements(surplus.span));
  for (const statement of surplus ? [] : statements) {
    const { target, value } = statement;
    walk(value, (node) => {
      if (log.isFull) return;
      if (node.kind === "symbol") log.report(problems.symbolOutsideMacro(node.span));
      if (node.kind === "call" && node.name === "push") log.report(problems.misplacedPush(node.span));
      if (node.kind === "name" && !isKnown(node.text)) {
        log.report(problems.unknownVariable(node, [...file.constants.keys(), ...variables.keys()], file));
      }
    });
    for (const call of footprints.of([value], undefined, statement.span).calls.values()) calls.push(call);
    const constant = target && file.constants.get(target.text);
    if (constant && !statement.isUnread) log.report(problems.assignedConstant(target, constant));
    checkLists(value, scope, log);
    const type = statement.isUnread ? undefined : typeOf(value, scope);
    if (type === "list") listStatements.add(statement);
    if (target) variables.set(target.text, type);
  }
  return { calls, listStatements };
}
