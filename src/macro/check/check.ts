import type { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import type { Settings } from "../options.js";
import type { SyntaxTree } from "../syntax/tree.js";
import { checkCalls } from "./arguments.js";
import { checkCallGraph } from "./call-graph.js";
import { bindDefinitions, checkDefinition } from "./definitions.js";
import { Footprints } from "./footprint.js";
import { checkListsInDefinition, checkListsInMacro } from "./lists.js";
import { checkMacro } from "./macro.js";
import * as problems from "./problems.js";
import { allValuesOf, type CheckedProgram, type Macro } from "./program.js";
import { checkStatements } from "./statements.js";
import { checkStrict } from "./strict.js";

/** The result is fit for lowering only if `log` has no errors afterwards. */
export function checkProgram(tree: SyntaxTree, file: SourceFile, settings: Settings, log: ProblemLog): CheckedProgram {
  const { statements } = tree;
  if (settings.strict) checkStrict(tree, file, log);
  const fileVariables = new Set<string>();
  for (const { target } of statements) if (target) fileVariables.add(target.text);
  const definitions = bindDefinitions(tree.definitions, log);
  const { constants, functions } = definitions;
  const footprints = new Footprints(definitions, log);

  const macros = new Map<string, Macro>();
  for (const definition of tree.macros) {
    const macro = checkMacro(definition, macros.size + 1, { fileVariables, constants, footprints }, log);
    const earlier = macros.get(macro.name);
    // A module exports both by name.
    const namesake = functions.get(macro.name);
    if (namesake) log.report(problems.alreadyDefined(definition.name, namesake));
    if (earlier) log.report(problems.duplicateMacro(definition.name, earlier.span));
    else macros.set(macro.name, macro);
  }

  const names = { constants, functions, macros };
  for (const definition of [...constants.values(), ...functions.values()]) {
    checkDefinition(definition, definitions, fileVariables, log);
    checkListsInDefinition(definition, names, log);
  }
  for (const macro of macros.values()) checkListsInMacro(macro, names, log);
  const { calls, listStatements } = checkStatements(statements, names, footprints, log);
  for (const value of allValuesOf({ ...names, statements })) checkCalls(value, names, log);
  const longestChain = checkCallGraph(macros, { statements, calls }, log);
  return { file, ...names, statements, listStatements, storedConstants: footprints.storedConstants, longestChain };
}
