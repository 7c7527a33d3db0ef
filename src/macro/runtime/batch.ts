import { type Column, chunkReader, commonLength, firstFlaw, flawAt, isArrayOrView, type Parameter } from "./columns.js";
import { describe, fault, type MacroError, type Site } from "./faults.js";
import { countOf, isPrecision } from "./stops.js";

/** Neighbouring elements with one stop. */
export interface Stretch {
  readonly stop: number;
  readonly results: Float64Array;
  /** For each argument, its values beside `results`, or else its list. */
  readonly inputs: readonly ArrayLike<unknown>[];
  /** The arguments as the caller gave them. */
  readonly args: readonly unknown[];
  readonly from: number;
  readonly to: number;
  /** How many more elements with this stop are known to follow. */
  readonly ahead: number;
}

/** The ways to run one of a macro's routines over arrays. */
export interface Kernels {
  /** Fills `results` from `from` up to `to`, one element at a time. An error comes with its index as `element`. */
  each(site: Site, stop: number, results: Float64Array, from: number, to: number, ...inputs: unknown[]): void;
  /** Fills the start of `results`, several elements at a time, and returns how many it did. */
  lanes?(site: Site, stop: number, results: Float64Array, ...inputs: unknown[]): number;
  /** Takes what it can to the vector unit, and hands the rest to JavaScript, in order. */
  readonly vectors?: { run(stretch: Stretch, javaScript: Fallback): void } | undefined;
}

/** The kernels in JavaScript, for one stretch. */
export interface Fallback {
  readonly hasLanes: boolean;
  run(from: number, to: number): void;
}

/** A macro, as `map` sees it. */
export interface Batch {
  readonly site: Site;
  readonly parameters: readonly Parameter[];
  count(): Kernels;
  /** Throws if the macro cannot run to a precision. */
  precision(): Kernels;
}

/** What `tryMap` returns. */
export interface MapOutcome {
  /** NaN for each element that failed. */
  readonly results: Float64Array;
  /** The errors of the first 10,000 elements that failed, in order. */
  readonly errors: (MacroError & { readonly element: number })[];
  /** How many elements failed. */
  readonly failed: number;
}

export const maxErrorsKept = 10_000;

/** Small enough that a chunk's inputs stay in the cache, and that running one again after an error is cheap. */
const chunkLength = 3360;
/** Lanes repay the arrays that are cut for them from a chunk with so many elements, or with so high a count. */
const fewestForLanes = 16;
const longRun = 1000;

type OnFailure = (error: MacroError, element: number) => void;

export function mapBatch(batch: Batch, stops: unknown, args: readonly unknown[]): Float64Array {
  return runBatch(batch, stops, args, throwAtElement);
}

export function mapBatchInto(batch: Batch, results: unknown, stops: unknown, args: readonly unknown[]): Float64Array {
  if (!(results instanceof Float64Array)) {
    throw fault(
      batch.site,
      "invalid-argument",
      `the results must be a Float64Array, but they are ${describe(results)}`,
    );
  }
  // An element may be run again, or after its neighbour, so no input can be overwritten as the work goes on.
  const apart = (input: unknown): unknown =>
    overlap(input, results) ? Float64Array.prototype.slice.call(input) : input;
  return runBatch(batch, apart(stops), args.map(apart), throwAtElement, results);
}

function overlap(input: unknown, { buffer, byteOffset, byteLength }: Float64Array): boolean {
  if (!ArrayBuffer.isView(input) || !isArrayOrView(input) || input.buffer !== buffer) return false;
  return input.byteOffset < byteOffset + byteLength && byteOffset < input.byteOffset + input.byteLength;
}

function throwAtElement(error: MacroError, element: number): never {
  throw atElement(error, element);
}

export function tryMapBatch(batch: Batch, stops: unknown, args: readonly unknown[]): MapOutcome {
  const errors: MapOutcome["errors"] = [];
  let failed = 0;
  const results = runBatch(batch, stops, args, (error, element) => {
    if (failed++ < maxErrorsKept) errors.push(atElement(error, element));
  });
  return { results, errors, failed };
}

function runBatch(
  batch: Batch,
  stops: unknown,
  args: readonly unknown[],
  onFailure: OnFailure,
  into?: Float64Array,
): Float64Array {
  const { site, parameters } = batch;
  // One stop for all is the caller's mistake, and no element's.
  const stop = isArrayOrView(stops) ? undefined : checkedStop(batch, stops);
  const length = commonLength(site, parameters, stops, args);
  if (into && into.length !== length) {
    throw fault(site, "length-mismatch", `the results have a length of ${into.length}, but the elements ${length}`);
  }
  const columns = parameters.map(({ isList }, index) => (isList ? 0 : (args[index] as Column)));
  const flaw = firstFlaw(columns, 0, length);
  if (flaw < length && onFailure === throwAtElement) throwAtElement(flawAt(site, parameters, columns, flaw), flaw);

  const all = into ?? new Float64Array(length);
  const readers = columns.map((column, index) =>
    parameters[index]?.isList
      ? () => args[index] as ArrayLike<unknown>
      : chunkReader(column, Math.min(length, chunkLength)),
  );
  let start = 0;
  const fail: OnFailure = (error, inChunk) => {
    all[start + inChunk] = Number.NaN;
    onFailure(error, start + inChunk);
  };
  while (start < length) {
    const fullEnd = Math.min(length, start + chunkLength);
    const end = flaw < fullEnd ? firstFlaw(columns, start, fullEnd) : fullEnd;
    if (end === start) {
      fail(flawAt(site, parameters, columns, start), 0);
      start++;
      continue;
    }
    const results = end - start === length ? all : all.subarray(start, end);
    const inputs = readers.map((read) => read(start, end));
    if (stop === undefined) runEachStop(batch, stops as ArrayLike<unknown>, start, { results, inputs, args }, fail);
    else runStretch(batch, { stop, results, inputs, args, from: 0, to: end - start, ahead: length - end }, fail);
    start = end;
  }
  return all;
}

/** Neighbours with the same stop go together. `start` is the place of the chunk in the whole. */
function runEachStop(
  batch: Batch,
  stops: ArrayLike<unknown>,
  start: number,
  { results, inputs, args }: Pick<Stretch, "results" | "inputs" | "args">,
  fail: OnFailure,
): void {
  for (let from = 0, to = 1; from < results.length; from = to++) {
    let stop: number;
    try {
      stop = checkedStop(batch, stops[start + from]);
    } catch (error) {
      fail(asMacroError(error), from);
      continue;
    }
    while (to < results.length && stops[start + to] === stops[start + from]) to++;
    runStretch(batch, { stop, results, inputs, args, from, to, ahead: 0 }, fail);
  }
}

function runStretch(batch: Batch, stretch: Stretch, fail: OnFailure): void {
  const { vectors, lanes } = kernelsFor(batch, stretch.stop);
  if (vectors)
    vectors.run(stretch, { hasLanes: !!lanes, run: (from, to) => runPlainly(batch, stretch, from, to, fail) });
  else runPlainly(batch, stretch, stretch.from, stretch.to, fail);
}

function runPlainly(batch: Batch, { stop, results, inputs }: Stretch, from: number, to: number, fail: OnFailure): void {
  const { site, parameters } = batch;
  const { each, lanes } = kernelsFor(batch, stop);
  let next = from;
  try {
    if (lanes && to - from === results.length) next = lanes(site, stop, results, ...inputs);
    else if (lanes && (to - from >= fewestForLanes || stop >= longRun)) {
      const cut = inputs.map((input, index) =>
        parameters[index]?.isList ? input : (input as Float64Array).subarray(from, to),
      );
      next += lanes(site, stop, results.subarray(from, to), ...cut);
    }
  } catch (error) {
    // Lanes fail in no particular order. Going through the elements again, in order, finds the first to fail.
    asMacroError(error);
  }
  while (next < to) {
    try {
      each(site, stop, results, next, to, ...inputs);
      return;
    } catch (error) {
      const failure = asMacroError(error);
      next = (failure.element as number) + 1;
      fail(failure, next - 1);
    }
  }
}

/** Throws unless the macro can run to it. */
function checkedStop(batch: Batch, given: unknown): number {
  const stop = isPrecision(given) ? (given as number) : countOf(batch.site, given);
  kernelsFor(batch, stop);
  return stop;
}

function kernelsFor(batch: Batch, stop: number): Kernels {
  return isPrecision(stop) ? batch.precision() : batch.count();
}

export function isMacroError(error: unknown): error is MacroError {
  return error instanceof Error && error.name === "MacroError";
}

/** Any other error is no element's fault, and is thrown on. */
function asMacroError(error: unknown): MacroError {
  if (isMacroError(error)) return error;
  throw error;
}

/** What an `each` kernel throws. */
export function failedAt(error: unknown, element: number): MacroError {
  return Object.assign(asMacroError(error), { element });
}

export function atElement(error: MacroError, element: number): MapOutcome["errors"][number] {
  const suffix = ` (element ${element})`;
  return Object.assign(error, { element, message: error.message + suffix, reason: error.reason + suffix });
}

/** The reason of an error from `atElement`, with another name for its place. */
export function reasonAt({ reason }: MacroError, place: string): string {
  return `${reason.slice(0, reason.lastIndexOf(" (element "))} (${place})`;
}

/** A macro's function with its `map`, `mapInto` and `tryMap`, for an emitted module. */
export function withMap<Macro extends object>(macro: Macro, batch: Batch): Macro {
  return Object.assign(macro, {
    map: (stops: unknown, ...args: unknown[]) => mapBatch(batch, stops, args),
    mapInto: (results: unknown, stops: unknown, ...args: unknown[]) => mapBatchInto(batch, results, stops, args),
    tryMap: (stops: unknown, ...args: unknown[]) => tryMapBatch(batch, stops, args),
  });
}
