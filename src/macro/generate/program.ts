// Puts together the pieces of generated code that are loaded or emitted.
import type * as js from "../../js/builders.js";
import { calleeOf, type Macro } from "../check/program.js";
import { buildRoutine } from "../ir/routine.js";
import type { MacroCall } from "../syntax/tree.js";
import { generateBatch } from "./batch.js";
import { generateEntry, generateNestedEntry, routineName, stopsOf } from "./entry.js";
import { generateRoutine } from "./routine.js";
import { generateRun } from "./statements.js";
import type { Unit } from "./unit.js";

/** Every macro of the file, and `run`. */
export function generateProgram(unit: Unit, { batch = false } = {}): js.Statement[] {
  const { program } = unit;
  const macros = [...program.macros.values()];
  const called = calledBy([...program.calls, ...macros.flatMap(({ calls }) => calls)], unit);
  const sections = macros.flatMap((macro) =>
    unit.section([
      generateEntry(macro, unit),
      ...(called.has(macro) ? [generateNestedEntry(macro, unit)] : []),
      ...generateRoutines(macro, unit, batch ? "batch" : "plain"),
    ]),
  );
  return [...sections, ...unit.section([generateRun(unit)])];
}

/** One macro's `map` or `trace`, with the macros that it calls. Its entry is named for "Map" or "Trace". */
export function generateOnDemand(macro: Macro, use: "batch" | "trace", unit: Unit): js.Statement[] {
  const callees = calledBy(macro.calls, unit);
  for (const callee of callees) for (const further of calledBy(callee.calls, unit)) callees.add(further);
  return unit.section([
    ...(use === "trace" ? [generateEntry(macro, unit, "Trace")] : []),
    ...generateRoutines(macro, unit, use),
    ...[...callees].flatMap((callee) => [
      generateNestedEntry(callee, unit),
      ...generateRoutines(callee, unit, "plain"),
    ]),
  ]);
}

function generateRoutines(macro: Macro, unit: Unit, use: "plain" | "batch" | "trace"): js.Statement[] {
  const traced = use === "trace";
  const routines = new Map(
    stopsOf(macro).map((stop) => [stop, buildRoutine(macro, { stop, traced }, unit.program, unit.settings)]),
  );
  const functions = [...routines].map(([stop, routine]) =>
    generateRoutine(routine, { name: routineName(macro, stop, traced ? "Trace" : ""), macro, unit, generator: traced }),
  );
  return use === "batch" ? [...functions, ...generateBatch(macro, routines, unit)] : functions;
}

function calledBy(calls: readonly MacroCall[], unit: Unit): Set<Macro> {
  return new Set(calls.map((call) => calleeOf(call, unit.program)));
}
