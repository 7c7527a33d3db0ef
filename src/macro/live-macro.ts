import * as js from "../js/builders.js";
import { load } from "../js/load.js";
import { print } from "../js/print.js";
import type { CheckedProgram, Macro } from "./check/program.js";
import { generateMapPart, generateRoutinePart } from "./generate/program.js";
import { siteOf, Unit } from "./generate/unit.js";
import type { CompiledMacro } from "./interface.js";
import type { Variant } from "./ir/lower/machine.js";
import type { Settings } from "./options.js";
import type { Site } from "./runtime/faults.js";
import * as runtime from "./runtime/index.js";

type Routine<Result> = (site: Site, stop: number, ...args: number[]) => Result;
type Rows = ReturnType<CompiledMacro["trace"]>;

interface LoadedParts {
  count?: Routine<number>;
  precision?: Routine<number>;
  countTrace?: Routine<Rows>;
  precisionTrace?: Routine<Rows>;
  map?: CompiledMacro["map"];
}

const helpers = { ...runtime };
const { isPrecision } = runtime;

/**
 * A macro as a function. Each part of it is generated when it is first used: most of what compiling costs is the
 * engine's reading of our output, and most callers never need more than one routine.
 */
export function liveMacro(macro: Macro, program: CheckedProgram, settings: Settings): CompiledMacro {
  const site = siteOf(macro, macro.span, program.file);
  // An engine treats a property that is only ever set once as a constant, and so can inline the routine in its caller.
  const loaded: LoadedParts = {};

  function loadRoutine<Result>(stop: Variant["stop"], traced: boolean): Routine<Result> {
    const routine = loadPart<(...args: unknown[]) => Result>(program, settings, (unit) =>
      generateRoutinePart(macro, { stop, traced }, unit),
    );
    return settings.budgeted
      ? (blamed, ...args) => routine(blamed, { left: settings.maxIterations }, ...args)
      : routine;
  }

  const entry = (stop: number, ...args: number[]): number => {
    if (isPrecision(stop)) {
      loaded.precision ??= loadRoutine("precision", false);
      return loaded.precision(site, stop, ...args);
    }
    loaded.count ??= loadRoutine("count", false);
    return loaded.count(site, stop, ...args);
  };

  entry.trace = Object.freeze((stop: number, ...args: number[]): Rows => {
    const kind = isPrecision(stop) ? "precision" : "count";
    const routine = loaded[`${kind}Trace`] ?? loadRoutine<Rows>(kind, true);
    loaded[`${kind}Trace`] = routine;
    return routine(site, stop, ...args);
  }) as CompiledMacro["trace"];

  entry.map = Object.freeze((...args: Parameters<CompiledMacro["map"]>): Float64Array => {
    loaded.map ??= loadPart<CompiledMacro["map"]>(program, settings, (unit) => generateMapPart(macro, unit));
    return loaded.map(...args);
  }) as CompiledMacro["map"];

  return Object.freeze(entry) as CompiledMacro;
}

/** Generates, prints and loads a part of a program, with the helpers that it turns out to use. */
export function loadPart<Loaded>(
  program: CheckedProgram,
  settings: Settings,
  generate: (unit: Unit) => js.Statement[],
): Loaded {
  const unit = new Unit(program, settings);
  const code = print(js.program(generate(unit)));
  return load(code, Object.fromEntries([...unit.helpers].map((name) => [name, helpers[name]])));
}
