import type { Macro } from "./check/program.js";
import { generateRoutinePart } from "./generate/program.js";
import { siteOf } from "./generate/unit.js";
import type { CompiledMacro } from "./interface.js";
import type { Variant } from "./ir/lower/machine.js";
import { liveBatch } from "./live-batch.js";
import type { Loader } from "./loader.js";
import { type Batch, type MapOutcome, mapBatch, tryMapBatch } from "./runtime/batch.js";
import type { Site } from "./runtime/faults.js";
import * as runtime from "./runtime/index.js";

type Routine<Result> = (site: Site, stop: number, ...args: number[]) => Result;
type Rows = ReturnType<CompiledMacro["trace"]>;

interface LoadedParts {
  count?: Routine<number>;
  precision?: Routine<number>;
  countTrace?: Routine<Rows>;
  precisionTrace?: Routine<Rows>;
  batch?: Batch;
}

const { isPrecision } = runtime;

/**
 * A macro as a function. Each part of it is generated when it is first used, since most callers never need more than
 * one routine.
 */
export function liveMacro(macro: Macro, loader: Loader): CompiledMacro {
  const { program, settings } = loader;
  const site = siteOf(macro, macro.span, program.file);
  // An engine treats a property that is only ever set once as a constant, and so can inline the routine in its caller.
  const loaded: LoadedParts = {};

  function loadRoutine<Result>(variant: Variant): Routine<Result> {
    const routine = loader.load<(...args: unknown[]) => Result>((unit) => generateRoutinePart(macro, variant, unit));
    return settings.budgeted
      ? (blamed, ...args) => routine(blamed, { left: settings.maxIterations }, ...args)
      : routine;
  }

  // A computed key names the function for less than redefining its `name` would cost.
  const entry = {
    [macro.name]: (stop: number, ...args: number[]): number => {
      if (isPrecision(stop)) {
        loaded.precision ??= loadRoutine({ stop: "precision", traced: false });
        return loaded.precision(site, stop, ...args);
      }
      loaded.count ??= loadRoutine({ stop: "count", traced: false });
      return loaded.count(site, stop, ...args);
    },
  }[macro.name] as CompiledMacro;

  entry.trace = Object.freeze((stop: number, ...args: number[]): Rows => {
    const kind = isPrecision(stop) ? "precision" : "count";
    const routine = loaded[`${kind}Trace`] ?? loadRoutine<Rows>({ stop: kind, traced: true });
    loaded[`${kind}Trace`] = routine;
    return routine(site, stop, ...args);
  }) as CompiledMacro["trace"];

  entry.map = Object.freeze((stops: unknown, ...args: unknown[]): Float64Array => {
    loaded.batch ??= liveBatch(macro, site, loader);
    return mapBatch(loaded.batch, stops, args);
  }) as CompiledMacro["map"];

  entry.tryMap = Object.freeze((stops: unknown, ...args: unknown[]): MapOutcome => {
    loaded.batch ??= liveBatch(macro, site, loader);
    return tryMapBatch(loaded.batch, stops, args);
  }) as CompiledMacro["tryMap"];

  return Object.freeze(entry) as CompiledMacro;
}
