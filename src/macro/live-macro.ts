import type { Macro } from "./check/program.js";
import { generateRoutinePart } from "./generate/program.js";
import { siteOf } from "./generate/unit.js";
import type { Argument, CompiledMacro, MacroParameter } from "./interface.js";
import type { Variant } from "./ir/lower/machine.js";
import { mayGainFromLongCalls } from "./ir/vectors/choose.js";
import { liveBatch, liveFinalBatch } from "./live-batch.js";
import { liveOrigin } from "./live-origin.js";
import { liveLongCalls } from "./live-vectors.js";
import type { Loader } from "./loader.js";
import { attachOrigin } from "./origin.js";
import { type Batch, type MapOutcome, mapBatch, mapBatchInto, tryMapBatch } from "./runtime/batch.js";
import type { Site } from "./runtime/faults.js";
import * as runtime from "./runtime/index.js";
import { mapColumns, mapTable, type TableOutcome } from "./runtime/map-table.js";
import { type Table, tableOf } from "./runtime/sequences.js";
import { isLongCall, type LongCalls } from "./runtime/vectors/long-call.js";

type Routine<Result> = (site: Site, stop: number, ...args: Argument[]) => Result;
type Run<Result> = (stop: number, ...args: Argument[]) => Result;

/** The rows of a macro's `table`, each as `[state, ...variables]`, made as they are read. It returns the result. */
type RowStream = Generator<number[], number, void>;

const stream = Symbol("stream");

/** Runs a macro of `compile` in bounded memory, however long its sequence. */
export function streamOf(macro: CompiledMacro): Run<RowStream> {
  return (macro as CompiledMacro & { [stream]: () => Run<RowStream> })[stream]();
}

const finalBatch = Symbol("finalBatch");

/** The `mapTable` of a macro of `compile`, which goes on after an element that fails, as `tryMap` does. */
export function tryMapTable(macro: CompiledMacro, ...call: Parameters<CompiledMacro["map"]>): TableOutcome {
  const batch = (macro as CompiledMacro & { [finalBatch]: () => Batch })[finalBatch]();
  const [{ results, ...failures }, columns] = mapColumns(tryMapBatch, batch, macro.variables, call);
  return { ...tableOf(macro.variables, [results, ...columns]), ...failures };
}

/**
 * An engine treats a property that is only ever set once as a constant, and so can inline the routine in its caller.
 * Each routine has an object of its own, since all macros share the code that reads them, and it must meet few shapes.
 */
interface Slot {
  routine?: Routine<number>;
}

/** A macro, with the place that a call from JavaScript blames, and the loader of its program. */
interface Subject {
  readonly macro: Macro;
  readonly site: Site;
  readonly loader: Loader;
}

const { isPrecision } = runtime;

/**
 * A macro as a function. Each part of it is generated when it is first used, since most callers never need more than
 * one routine.
 */
export function liveMacro(macro: Macro, loader: Loader): CompiledMacro {
  const { program, settings } = loader;
  const site = siteOf(macro, macro.span, program.file);
  const subject = { macro, site, loader };
  const count: Slot = {};
  const precision: Slot = {};
  // As a constant, it drops that path from a caller's loop, which would be slower for it once any macro has taken it.
  const triesLongCalls = settings.vectorize && mayGainFromLongCalls(macro);
  let longCalls: LongCalls | undefined;
  let columns: Run<Float64Array[]> | undefined;
  let rows: Run<RowStream> | undefined;
  let batch: Batch | undefined;
  let final: Batch | undefined;

  // A computed key names the function for less than redefining its `name` would cost.
  const entry = {
    [macro.name]: (stop: number, ...args: Argument[]): number => {
      if (isPrecision(stop)) {
        precision.routine ??= loadRoutine(subject, { stop: "precision", traced: false });
        return precision.routine(site, stop, ...args);
      }
      if (triesLongCalls && isLongCall(stop)) {
        longCalls ??= liveLongCalls(macro, site, loader);
        const result = longCalls.run(stop, ...args);
        if (result !== undefined) return result;
      }
      count.routine ??= loadRoutine(subject, { stop: "count", traced: false });
      return count.routine(site, stop, ...args);
    },
  }[macro.name] as CompiledMacro & { parameters: unknown; variables: unknown };

  const parameters = parametersOf(macro);
  const variables = Object.freeze(macro.variables.map(({ name }) => name.text));
  entry.parameters = parameters;
  entry.variables = variables;
  entry.trace = runner(subject, { traced: true });
  entry.sequence = runner(subject, { traced: false, records: "sequence" });
  entry.table = Object.freeze((stop: number, ...args: Argument[]): Table => {
    columns ??= runner(subject, { traced: false, records: "table" });
    return tableOf(variables, columns(stop, ...args));
  }) as Run<Table>;
  Object.defineProperty(entry, stream, {
    value: () => (rows ??= runner(subject, { traced: false, records: "stream" })),
  });

  entry.map = Object.freeze((stops: unknown, ...args: unknown[]): Float64Array => {
    batch ??= liveBatch(macro, site, parameters, loader);
    return mapBatch(batch, stops, args);
  }) as CompiledMacro["map"];

  entry.mapInto = Object.freeze((results: unknown, stops: unknown, ...args: unknown[]): Float64Array => {
    batch ??= liveBatch(macro, site, parameters, loader);
    return mapBatchInto(batch, results, stops, args);
  }) as CompiledMacro["mapInto"];

  entry.tryMap = Object.freeze((stops: unknown, ...args: unknown[]): MapOutcome => {
    batch ??= liveBatch(macro, site, parameters, loader);
    return tryMapBatch(batch, stops, args);
  }) as CompiledMacro["tryMap"];

  const loadFinal = (): Batch => (final ??= liveFinalBatch(macro, site, parameters, loader));
  entry.mapTable = Object.freeze((...call: unknown[]) =>
    mapTable(loadFinal(), variables, call),
  ) as CompiledMacro["mapTable"];
  Object.defineProperty(entry, finalBatch, { value: loadFinal });

  attachOrigin(entry, () => liveOrigin(macro, loader));
  return Object.freeze(entry);
}

function loadRoutine<Result>({ macro, loader }: Subject, variant: Variant): Routine<Result> {
  const routine = loader.load<(...args: unknown[]) => Result>((unit) => generateRoutinePart(macro, variant, unit));
  const { settings } = loader;
  return settings.budgeted ? (blamed, ...args) => routine(blamed, { left: settings.maxIterations }, ...args) : routine;
}

/** Runs the routine that suits each stop. */
function runner<Result>(subject: Subject, variant: Omit<Variant, "stop">): Run<Result> {
  const routines: Partial<Record<Variant["stop"], Routine<Result>>> = {};
  return Object.freeze((stop: number, ...args: Argument[]): Result => {
    const kind = isPrecision(stop) ? "precision" : "count";
    routines[kind] ??= loadRoutine(subject, { ...variant, stop: kind });
    return routines[kind](subject.site, stop, ...args);
  }) as Run<Result>;
}

function parametersOf({ arity, parameters }: Macro): readonly MacroParameter[] {
  const all: MacroParameter[] = [];
  for (let index = 0; index < arity; index++) {
    all.push(Object.freeze({ name: parameters[index]?.name.text, isList: parameters[index]?.isList ?? false }));
  }
  return Object.freeze(all);
}
