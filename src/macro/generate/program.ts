// Puts together the pieces of generated code that are loaded or emitted.
import * as js from "../../js/builders.js";
import { type Definition, type Macro, precisionObstacle } from "../check/program.js";
import type { Variant } from "../ir/lower/machine.js";
import type { Recording } from "../ir/lower/recorder.js";
import type { Routine } from "../ir/nodes.js";
import { buildRoutine } from "../ir/routine.js";
import { generateBatch, generateFinalKernels, generateKernels } from "./batch.js";
import { generateFunction, generateStoredConstant } from "./definitions.js";
import { generateChecked, generateEntry, generateNestedEntry, routineName } from "./entry.js";
import { generateRun, runName } from "./statements.js";
import type { Callee, Unit } from "./unit.js";

const count: Variant = { stop: "count", traced: false };
const precision: Variant = { stop: "precision", traced: false };

/** Every macro and function of the file, and `run`. */
export function generateProgram(unit: Unit, { batch = false } = {}): js.Statement[] {
  const macros = macroSections(unit, { batch });
  const functions = Array.from(unit.program.functions.values(), (each) => generateFunction(each, unit));
  return [...macros, ...unit.section([...functions, generateRun(unit), ...otherCallees(unit)])];
}

/** Every macro of the file, without its statements. */
export function generateMacros(unit: Unit): js.Statement[] {
  return [...macroSections(unit), ...unit.section(otherCallees(unit))];
}

function macroSections(unit: Unit, { batch = false } = {}): js.Statement[] {
  return [...unit.program.macros.values()].flatMap((macro) =>
    unit.section([generateEntry(macro, unit), ...generateRoutines(macro, unit, { batch })]),
  );
}

/** What calls lead to besides the macros' routines. One may lead to the next. */
function otherCallees(unit: Unit): js.Statement[] {
  const generated: js.Statement[] = [];
  for (const callee of unit.callees.values()) {
    if ("kind" in callee || callee.role === "Nested") generated.push(generateCallee(callee, unit));
  }
  return generated;
}

// The just-in-time compiler loads a program in parts, as they are first used.
// Each part is the body of a function, which returns a function.

export function generateRoutinePart(macro: Macro, variant: Variant, unit: Unit): js.Statement[] {
  const routine = generateChecked(routineOf(macro, variant, unit), variant, macro, unit);
  return [js.returns(js.eager(routine))];
}

/** This one returns the `Kernels` for `map`. */
export function generateKernelsPart(macro: Macro, kind: Variant["stop"], unit: Unit): js.Statement[] {
  const variant = kind === "count" ? count : precision;
  const routine = routineOf(macro, variant, unit) as Routine;
  return [
    generateChecked(routine, variant, macro, unit),
    ...generateKernels(routine, kind, macro, unit),
    js.returns(routineName(macro, kind, "Kernels")),
  ];
}

/** And this one those for `mapTable`. */
export function generateFinalKernelsPart(macro: Macro, kind: Variant["stop"], unit: Unit): js.Statement[] {
  const variant: Variant = { stop: kind, traced: false, records: "final" };
  const routine = generateChecked(routineOf(macro, variant, unit), variant, macro, unit);
  return [routine, js.returns(generateFinalKernels(kind, macro, unit))];
}

export function generateFunctionPart(definition: Definition, unit: Unit): js.Statement[] {
  return [js.returns(js.eager(generateFunction(definition, unit)))];
}

export function generateRunPart(unit: Unit): js.Statement[] {
  return [generateRun(unit), js.returns(runName)];
}

/** The object through which the parts of a program share their callees. */
export const calleeTable = js.id("callees");

/** Completes a part. A callee that is loaded already goes into a constant, so that an engine can inline it. */
export function withCallees(
  part: readonly js.Statement[],
  unit: Unit,
  isLoaded: (name: string) => boolean,
): js.Statement[] {
  const callees: js.Statement[] = [];
  const additions: js.Statement[] = [];
  for (const [name, callee] of unit.callees) {
    const entry = js.member(calleeTable, name);
    if (isLoaded(name)) {
      callees.push(js.declare("const", js.id(name), entry));
    } else {
      callees.push(generateCallee(callee, unit));
      additions.push(js.statement(js.assign(entry, js.id(name))));
    }
  }
  return unit.section([...callees, ...additions, ...part]);
}

function generateCallee(callee: Callee | Definition, unit: Unit): js.Statement {
  if ("kind" in callee) return generateStoredConstant(callee, unit);
  const { macro, role } = callee;
  if (role === "Nested") return generateNestedEntry(macro, unit);
  const variant = role === "Count" ? count : precision;
  return generateChecked(routineOf(macro, variant, unit), variant, macro, unit);
}

function generateRoutines(macro: Macro, unit: Unit, { batch = false } = {}): js.Statement[] {
  const routines = { count: routineOf(macro, count, unit), precision: routineOf(macro, precision, unit) };
  return [
    generateChecked(routines.count, count, macro, unit),
    generateChecked(routines.precision, precision, macro, unit),
    ...(batch ? [...generateBatch(macro, routines, unit), ...generateRecording(macro, "sequence", unit)] : []),
    ...(batch && macro.variables.length > 0
      ? [...generateRecording(macro, "table", unit), ...generateRecording(macro, "final", unit)]
      : []),
  ];
}

function generateRecording(macro: Macro, records: Recording, unit: Unit): js.Statement[] {
  // `mapTable` has no entry, and asks the plain routine why there can be no run to a precision.
  const isCountOnly = records === "final" && precisionObstacle(macro);
  const variants = (isCountOnly ? [count] : [count, precision]).map((variant) => ({ ...variant, records }));
  return [
    ...(records === "final" ? [] : [generateEntry(macro, unit, records)]),
    ...variants.map((variant) => generateChecked(routineOf(macro, variant, unit), variant, macro, unit)),
  ];
}

function routineOf(macro: Macro, variant: Variant, { program, settings }: Unit): Routine | undefined {
  const isImpossible = variant.stop === "precision" && precisionObstacle(macro);
  return isImpossible ? undefined : buildRoutine(macro, variant, program, settings);
}
