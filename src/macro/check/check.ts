import type { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import type { Settings } from "../options.js";
import type { SyntaxTree } from "../syntax/tree.js";
import { checkMacroCall } from "./arguments.js";
import { checkCallGraph } from "./call-graph.js";
import { checkMacro } from "./macro.js";
import * as problems from "./problems.js";
import type { CheckedProgram, Macro } from "./program.js";
import { checkStatements } from "./statements.js";
import { checkStrictClause } from "./strict.js";

/** The result is fit for lowering only if `log` has no errors afterwards. */
export function checkProgram(tree: SyntaxTree, file: SourceFile, settings: Settings, log: ProblemLog): CheckedProgram {
  const macros = new Map<string, Macro>();
  for (const definition of tree.macros) {
    const macro = checkMacro(definition, macros.size + 1, log);
    if (settings.strict) for (const clause of macro.clauses) checkStrictClause(clause, log);
    const earlier = macros.get(macro.name);
    if (earlier) log.report(problems.duplicateMacro(definition.name, earlier.span));
    else macros.set(macro.name, macro);
  }

  const calls = checkStatements(tree.statements, macros, log);
  for (const call of [...macros.values()].flatMap((macro) => macro.calls).concat(calls)) {
    if (!log.isFull) checkMacroCall(call, macros, log);
  }
  const { statements } = tree;
  return { file, macros, statements, longestChain: checkCallGraph(macros, { statements, calls }, log) };
}
