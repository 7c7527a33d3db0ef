import { type Column, chunkReader, commonLength, firstFlaw, flawAt, isArrayOrView } from "./columns.js";
import type { MacroError, Site } from "./faults.js";
import { countOf, isPrecision } from "./stops.js";

/** The ways to run one of a macro's routines over arrays. */
export interface Kernels {
  /** Fills `results` from `from` up to `to`, one element at a time. An error comes with its index as `element`. */
  each(site: Site, stop: number, results: Float64Array, from: number, to: number, ...inputs: Float64Array[]): void;
  /** Fills the start of `results`, several elements at a time, and returns how many it did. */
  lanes?(site: Site, stop: number, results: Float64Array, ...inputs: Float64Array[]): number;
}

/** A macro, as `map` sees it. */
export interface Batch {
  readonly site: Site;
  readonly arity: number;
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
/** Among stops that vary, fewer neighbours with the same stop do not repay the arrays that are cut for them. */
const fewestForLanes = 16;

type OnFailure = (error: MacroError, element: number) => void;

/** Elements that are run together. */
interface Chunk {
  /** The index of its first element in the whole. */
  readonly start: number;
  readonly results: Float64Array;
  readonly inputs: readonly Float64Array[];
}

export function mapBatch(batch: Batch, stops: unknown, args: readonly unknown[]): Float64Array {
  return runBatch(batch, stops, args, throwAtElement);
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

function runBatch(batch: Batch, stops: unknown, args: readonly unknown[], onFailure: OnFailure): Float64Array {
  const { site, arity } = batch;
  // One stop for all is the caller's mistake, and no element's.
  if (!isArrayOrView(stops)) kernelsFor(batch, checkedStop(site, stops));
  const length = commonLength(site, arity, stops, args);
  const columns = args.slice(0, arity) as Column[];
  const flaw = firstFlaw(columns, 0, length);
  if (flaw < length && onFailure === throwAtElement) throwAtElement(flawAt(site, columns, flaw), flaw);

  const results = new Float64Array(length);
  const readers = columns.map((column) => chunkReader(column, Math.min(length, chunkLength)));
  const fail: OnFailure = (error, element) => {
    results[element] = Number.NaN;
    onFailure(error, element);
  };
  for (let start = 0; start < length; ) {
    const fullEnd = Math.min(length, start + chunkLength);
    const end = flaw < fullEnd ? firstFlaw(columns, start, fullEnd) : fullEnd;
    if (end === start) {
      fail(flawAt(site, columns, start), start++);
      continue;
    }
    const chunk = { start, results: results.subarray(start, end), inputs: readers.map((read) => read(start, end)) };
    if (isArrayOrView(stops)) runEachStop(batch, stops, chunk, fail);
    else runRange(batch, checkedStop(site, stops), chunk, 0, end - start, fail);
    start = end;
  }
  return results;
}

/** Neighbours with the same stop go together. */
function runEachStop(batch: Batch, stops: ArrayLike<unknown>, chunk: Chunk, fail: OnFailure): void {
  const { start, results } = chunk;
  for (let from = 0, to = 1; from < results.length; from = to++) {
    let stop: number;
    try {
      stop = checkedStop(batch.site, stops[start + from]);
      kernelsFor(batch, stop);
    } catch (error) {
      fail(asMacroError(error), start + from);
      continue;
    }
    while (to < results.length && stops[start + to] === stops[start + from]) to++;
    runRange(batch, stop, chunk, from, to, fail);
  }
}

function runRange(batch: Batch, stop: number, chunk: Chunk, from: number, to: number, fail: OnFailure): void {
  const { site } = batch;
  const { results, inputs } = chunk;
  const { each, lanes } = kernelsFor(batch, stop);
  let next = from;
  try {
    if (lanes && to - from === results.length) next = lanes(site, stop, results, ...inputs);
    else if (lanes && to - from >= fewestForLanes) {
      next += lanes(site, stop, results.subarray(from, to), ...inputs.map((input) => input.subarray(from, to)));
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
      fail(failure, chunk.start + next - 1);
    }
  }
}

function checkedStop(site: Site, stop: unknown): number {
  return isPrecision(stop) ? (stop as number) : countOf(site, stop);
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

/** A macro's function with its `map` and `tryMap`, for an emitted module. */
export function withMap<Macro extends object>(macro: Macro, batch: Batch): Macro {
  return Object.assign(macro, {
    map: (stops: unknown, ...args: unknown[]) => mapBatch(batch, stops, args),
    tryMap: (stops: unknown, ...args: unknown[]) => tryMapBatch(batch, stops, args),
  });
}
