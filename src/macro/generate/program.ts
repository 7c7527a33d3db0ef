// Puts together the pieces of generated code that are loaded or emitted.
import * as js from "../../js/builders.js";
import { type Macro, precisionObstacle } from "../check/program.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Routine } from "../ir/nodes.js";
import { buildRoutine } from "../ir/routine.js";
import { generateBatch } from "./batch.js";
import { generateChecked, generateEntry, generateNestedEntry } from "./entry.js";
import { generateRun, runName } from "./statements.js";
import { type Callee, functionName, type Unit } from "./unit.js";

const count: Variant = { stop: "count", traced: false };
const precision: Variant = { stop: "precision", traced: false };

/** Every macro of the file, and `run`. */
export function generateProgram(unit: Unit, { batch = false } = {}): js.Statement[] {
  const sections = [...unit.program.macros.values()].flatMap((macro) =>
    unit.section([generateEntry(macro, unit), ...generateRoutines(macro, unit, { batch })]),
  );
  const run = generateRun(unit);
  const nested = [...unit.callees.values()].filter(({ role }) => role === "Nested");
  return [...sections, ...unit.section([run, ...nested.map((callee) => generateCallee(callee, unit))])];
}

// The just-in-time compiler loads a program in parts, as they are first used.
// Each part is the body of a function, which returns a function.

export function generateRoutinePart(macro: Macro, variant: Variant, unit: Unit): js.Statement[] {
  const routine = generateChecked(routineOf(macro, variant, unit), variant, macro, unit);
  return withCallees([js.returns(js.eager(routine))], unit);
}

export function generateMapPart(macro: Macro, unit: Unit): js.Statement[] {
  return withCallees([...generateRoutines(macro, unit, { batch: true }), js.returns(functionName(macro, "Map"))], unit);
}

export function generateRunPart(unit: Unit): js.Statement[] {
  return withCallees([generateRun(unit), js.returns(runName)], unit);
}

function withCallees(part: readonly js.Statement[], unit: Unit): js.Statement[] {
  const callees: js.Statement[] = [];
  for (const callee of unit.callees.values()) callees.push(generateCallee(callee, unit));
  return unit.section([...callees, ...part]);
}

function generateCallee({ macro, role }: Callee, unit: Unit): js.Statement {
  if (role === "Nested") return generateNestedEntry(macro, unit);
  const variant = role === "Count" ? count : precision;
  return generateChecked(routineOf(macro, variant, unit), variant, macro, unit);
}

function generateRoutines(macro: Macro, unit: Unit, { batch = false } = {}): js.Statement[] {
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
