import type { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import type { Settings } from "../options.js";
import type { SyntaxTree } from "../syntax/tree.js";
import { checkMacroCall } from "./arguments.js";
import { checkCallGraph } from "./call-graph.js";
import { checkListsInMacro } from "./lists.js";
import { checkMacro } from "./macro.js";
import * as problems from "./problems.js";
import type { CheckedProgram, Macro } from "./program.js";
import { checkStatements } from "./statements.js";
import { checkStrictMacro, checkStrictStatement } from "./strict.js";

/** The result is fit for lowering only if `log` has no errors afterwards. */
export function checkProgram(tree: SyntaxTree, file: SourceFile, settings: Settings, log: ProblemLog): CheckedProgram {
  const { statements } = tree;
  const fileVariables = new Set<string>();
  for (const { target } of statements) if (target) fileVariables.add(target.text);
  const macros = new Map<string, Macro>();
  for (const definition of tree.macros) {
    const macro = checkMacro(definition, macros.size + 1, fileVariables, log);
    if (settings.strict) checkStrictMacro(definition, file, log);
    const earlier = macros.get(macro.name);
    if (earlier) log.report(problems.duplicateMacro(definition.name, earlier.span));
    else macros.set(macro.name, macro);
  }

  for (const macro of macros.values()) checkListsInMacro(macro, macros, log);
  if (settings.strict) for (const statement of statements) checkStrictStatement(statement, log);
  const { calls, listStatements } = checkStatements(statements, macros, log);
  for (const caller of [...macros.values(), { calls }]) {
    for (const call of caller.calls) if (!log.isFull) checkMacroCall(call, macros, log);
  }
  return { file, macros, statements, listStatements, longestChain: checkCallGraph(macros, { statements, calls }, log) };
}
