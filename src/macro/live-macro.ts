import type { Macro } from "./check/program.js";
import { generateRoutinePart } from "./generate/program.js";
import { siteOf } from "./generate/unit.js";
import type { Argument, CompiledMacro, MacroParameter } from "./interface.js";
import type { Variant } from "./ir/lower/machine.js";
import { liveBatch } from "./live-batch.js";
import { liveOrigin } from "./live-origin.js";
import { liveLongCalls } from "./live-vectors.js";
import type { Loader } from "./loader.js";
import { attachOrigin } from "./origin.js";
import { type Batch, type MapOutcome, mapBatch, tryMapBatch } from "./runtime/batch.js";
import type { Site } from "./runtime/faults.js";
import * as runtime from "./runtime/index.js";
import { type Table, tableOf } from "./runtime/sequences.js";
import { isLongCall, type LongCalls } from "./runtime/vectors/long-call.js";

type Routine<Result> = (site: Site, stop: number, ...args: Argument[]) => Result;
type Run<Result> = (stop: number, ...args: Argument[]) => Result;

/** The rows of a macro's `table`, each as `[state, ...variables]`, made as they are read. It returns the result. */
export type RowStream = Generator<number[], number, void>;

const stream = Symbol("stream");

/** Runs a macro of `compile` in bounded memory, however long its sequence. */
export function streamOf(macro: CompiledMacro): Run<RowStream> {
  return (macro as CompiledMacro & { [stream]: () => Run<RowStream> })[stream]();
}

interface LoadedParts {
  count?: Routine<number>;
  precision?: Routine<number>;
  columns?: Run<Float64Array[]>;
  stream?: Run<RowStream>;
  batch?: Batch;
  longCalls?: LongCalls;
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

  function runner<Result>(variant: Omit<Variant, "stop">): Run<Result> {
    const routines: Partial<Record<Variant["stop"], Routine<Result>>> = {};
    return Object.freeze((stop: number, ...args: Argument[]): Result => {
      const kind = isPrecision(stop) ? "precision" : "count";
      routines[kind] ??= loadRoutine({ ...variant, stop: kind });
      return routines[kind](site, stop, ...args);
    }) as Run<Result>;
  }

  // A computed key names the function for less than redefining its `name` would cost.
  const entry = {
    [macro.name]: (stop: number, ...args: Argument[]): number => {
      if (isPrecision(stop)) {
        loaded.precision ??= loadRoutine({ stop: "precision", traced: false });
        return loaded.precision(site, stop, ...args);
      }
      if (isLongCall(stop) && settings.vectorize) {
        loaded.longCalls ??= liveLongCalls(macro, site, loader);
        const result = loaded.longCalls.run(stop, ...args);
        if (result !== undefined) return result;
      }
      loaded.count ??= loadRoutine({ stop: "count", traced: false });
      return loaded.count(site, stop, ...args);
    },
  }[macro.name] as CompiledMacro;

  const parameters = parametersOf(macro);
  const variables = Object.freeze(macro.variables.map(({ name }) => name.text));
  entry.trace = runner({ traced: true });
  entry.sequence = runner({ traced: false, records: "sequence" });
  entry.table = Object.freeze((stop: number, ...args: Argument[]): Table => {
    loaded.columns ??= runner({ traced: false, records: "table" });
    return tableOf(variables, loaded.columns(stop, ...args));
  }) as Run<Table>;
  Object.defineProperty(entry, stream, {
    value: () => (loaded.stream ??= runner({ traced: false, records: "stream" })),
  });

  entry.map = Object.freeze((stops: unknown, ...args: unknown[]): Float64Array => {
    loaded.batch ??= liveBatch(macro, site, parameters, loader);
    return mapBatch(loaded.batch, stops, args);
  }) as CompiledMacro["map"];

  entry.tryMap = Object.freeze((stops: unknown, ...args: unknown[]): MapOutcome => {
    loaded.batch ??= liveBatch(macro, site, parameters, loader);
    return tryMapBatch(loaded.batch, stops, args);
  }) as CompiledMacro["tryMap"];

  attachOrigin(entry, () => liveOrigin(macro, loader));
  return Object.freeze(Object.assign(entry, { parameters, variables })) as CompiledMacro;
}

function parametersOf({ arity, parameters }: Macro): readonly MacroParameter[] {
  const at = (index: number): MacroParameter => ({
    name: parameters[index]?.name.text,
    isList: parameters[index]?.isList ?? false,
  });
  return Object.freeze(Array.from({ length: arity }, (_, index) => Object.freeze(at(index))));
}
