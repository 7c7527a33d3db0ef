// Puts together the pieces of generated code that are loaded or emitted.
import * as js from "../../js/builders.js";
import { calleeOf, type Macro, precisionObstacle } from "../check/program.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Routine } from "../ir/nodes.js";
import { buildRoutine } from "../ir/routine.js";
import type { MacroCall } from "../syntax/tree.js";
import { generateBatch } from "./batch.js";
import { generateChecked, generateEntry, generateNestedEntry } from "./entry.js";
import { generateRun, runName } from "./statements.js";
import { functionName, type Unit } from "./unit.js";

/** Every macro of the file, and `run`. */
export function generateProgram(unit: Unit, { batch = false } = {}): js.Statement[] {
  const { program } = unit;
  const macros = [...program.macros.values()];
  const called = reachedBy([...program.calls, ...macros.flatMap(({ calls }) => calls)], unit);
  const sections = macros.flatMap((macro) =>
    unit.section([
      generateEntry(macro, unit),
      ...(called.has(macro) ? [generateNestedEntry(macro, unit)] : []),
      ...generateRoutines(macro, unit, { batch }),
    ]),
  );
  return [...sections, ...unit.section([generateRun(unit)])];
}

// The just-in-time compiler loads a program in parts, as they are first used.
// Each part is the body of a function: it holds the macros that it calls, and returns one function.

export function generateRoutinePart(macro: Macro, variant: Variant, unit: Unit): js.Statement[] {
  const routine = generateChecked(routineOf(macro, variant, unit), variant, macro, unit);
  return unit.section([...generateCallees(macro.calls, unit), js.returns(js.eager(routine))]);
}

export function generateMapPart(macro: Macro, unit: Unit): js.Statement[] {
  const functions = [...generateRoutines(macro, unit, { batch: true }), ...generateCallees(macro.calls, unit)];
  return unit.section([...functions, js.returns(functionName(macro, "Map"))]);
}

export function generateRunPart(unit: Unit): js.Statement[] {
  return unit.section([...generateCallees(unit.program.calls, unit), generateRun(unit), js.returns(runName)]);
}

function generateCallees(calls: readonly MacroCall[], unit: Unit): js.Statement[] {
  return [...reachedBy(calls, unit)].flatMap((callee) => [
    generateNestedEntry(callee, unit),
    ...generateRoutines(callee, unit),
  ]);
}

function generateRoutines(macro: Macro, unit: Unit, { batch = false } = {}): js.Statement[] {
  const count = { stop: "count", traced: false } as const;
  const precision = { stop: "precision", traced: false } as const;
  const routines = { count: routineOf(macro, count, unit), precision: routineOf(macro, precision, unit) };
  return [
    generateChecked(routines.count, count, macro, unit),
    generateChecked(routines.precision, precision, macro, unit),
    ...(batch ? generateBatch(macro, routines, unit) : []),
  ];
}

function routineOf(macro: Macro, variant: Variant, { program, settings }: Unit): Routine | undefined {
  const isImpossible = variant.stop === "precision" && precisionObstacle(macro);
  return isImpossible ? undefined : buildRoutine(macro, variant, program, settings);
}

/** The macros that these calls run, directly or not. */
function reachedBy(calls: readonly MacroCall[], { program }: Unit): Set<Macro> {
  const reached = new Set(calls.map((call) => calleeOf(call, program)));
  for (const macro of reached) for (const call of macro.calls) reached.add(calleeOf(call, program));
  return reached;
}
