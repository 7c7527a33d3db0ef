import { describe, fault, invalidArgument, type MacroError, type Site } from "./faults.js";

/** Fills `results` from index `from` on, one element at a time. `offset` is the place of `results` in the whole. */
type EachKernel = (
  site: Site,
  stop: number,
  results: Float64Array,
  from: number,
  offset: number,
  ...inputs: Float64Array[]
) => void;

/** Fills the start of `results`, several elements at a time, and returns how many it did. */
type LanesKernel = (site: Site, stop: number, results: Float64Array, ...inputs: Float64Array[]) => number;

type Column = number | ArrayLike<number>;

/** Small enough that a chunk's inputs stay in the cache, and that running one again after an error is cheap. */
const chunkLength = 3360;

export function runBatch(
  site: Site,
  arity: number,
  stop: number,
  args: readonly unknown[],
  each: EachKernel,
  lanes?: LanesKernel,
): Float64Array {
  const results = new Float64Array(commonLength(site, arity, args));
  const readers = (args as Column[]).slice(0, arity).map((column) => chunkReader(column, results.length));
  for (let start = 0; start < results.length; start += chunkLength) {
    const chunk = results.subarray(start, start + chunkLength);
    const inputs = readers.map((read) => read(start, start + chunk.length));
    let done = 0;
    try {
      if (lanes) done = lanes(site, stop, chunk, ...inputs);
    } catch (error) {
      if (!isMacroError(error)) throw error;
      // Lanes fail in no particular order. Going through the chunk again, in order, finds the first element to fail.
    }
    each(site, stop, chunk, done, start, ...inputs);
  }
  return results;
}

/** Checks the arguments. Without an array among them there is one element. */
function commonLength(site: Site, arity: number, args: readonly unknown[]): number {
  let length: number | undefined;
  for (let index = 0; index < Math.max(arity, args.length); index++) {
    const column = args[index];
    if (!isList(column)) {
      if (index < arity && typeof column !== "number") throw invalidColumn(site, index + 1, column);
      continue;
    }
    length ??= column.length;
    if (column.length !== length) {
      const text = `argument $${index + 1} has ${column.length} elements, but an earlier one has ${length}`;
      throw fault(site, "length-mismatch", text);
    }
    if (index < arity && !(column instanceof Float64Array)) checkElements(site, index + 1, column);
  }
  return length ?? 1;
}

function invalidColumn(site: Site, position: number, column: unknown): MacroError {
  if (column === undefined) return invalidArgument(site, position, column);
  const text = `argument $${position} must be a number or an array of numbers, but it is ${describe(column)}`;
  return fault(site, "invalid-argument", text);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function checkElements(site: Site, position: number, column: ArrayLike<unknown>): void {
  for (let element = 0; element < column.length; element++) {
    if (typeof column[element] === "number") continue;
    const text = `argument $${position} must be a number, but it is ${describe(column[element])}`;
    throw atElement(fault(site, "invalid-argument", text), element);
  }
}

/** Kernels see nothing but Float64Arrays, so each is compiled once whatever callers pass. */
function chunkReader(column: Column, length: number): (start: number, end: number) => Float64Array {
  if (column instanceof Float64Array) return (start, end) => column.subarray(start, end);
  const buffer = new Float64Array(Math.min(length, chunkLength));
  if (typeof column === "number") {
    buffer.fill(column);
    return () => buffer;
  }
  return (start, end) => {
    for (let index = start; index < end; index++) buffer[index - start] = column[index] as number;
    return buffer;
  };
}

export function isMacroError(error: unknown): error is MacroError {
  return error instanceof Error && error.name === "MacroError";
}

export function atElement(error: unknown, element: number): unknown {
  if (!isMacroError(error)) return error;
  const suffix = ` (element ${element})`;
  return Object.assign(error, { element, message: error.message + suffix, reason: error.reason + suffix });
}

/** The reason of an error from `atElement`, with another name for its place. */
export function reasonAt({ reason }: MacroError, place: string): string {
  return `${reason.slice(0, reason.lastIndexOf(" (element "))} (${place})`;
}

/** A macro's function with its `map`, for an emitted module. */
export function withMap<Macro extends object>(macro: Macro, map: unknown): Macro {
  return Object.assign(macro, { map });
}
