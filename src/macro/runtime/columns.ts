// The arguments of `map`: each is one number for all elements, or an array with a number for each.
import { describe, fault, invalidArgument, type MacroError, type Site } from "./faults.js";

export type Column = number | ArrayLike<number>;

export function isArrayOrView(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Checks the arguments, but not their elements. Without an array among them there is one element. */
export function commonLength(site: Site, arity: number, stops: unknown, args: readonly unknown[]): number {
  let length = isArrayOrView(stops) ? stops.length : undefined;
  for (let index = 0; index < Math.max(arity, args.length); index++) {
    const column = args[index];
    if (!isArrayOrView(column)) {
      if (index < arity && typeof column !== "number") throw invalidColumn(site, index + 1, column);
      continue;
    }
    length ??= column.length;
    if (column.length !== length) {
      const other = isArrayOrView(stops) ? "the stop" : "an earlier one";
      const text = `argument $${index + 1} has ${column.length} elements, but ${other} has ${length}`;
      throw fault(site, "length-mismatch", text);
    }
  }
  return length ?? 1;
}

function invalidColumn(site: Site, position: number, column: unknown): MacroError {
  if (column === undefined) return invalidArgument(site, position, column);
  const text = `argument $${position} must be a number or an array of numbers, but it is ${describe(column)}`;
  return fault(site, "invalid-argument", text);
}

/** The first element from `start` on that is not a number in some column, or else `end`. */
export function firstFlaw(columns: readonly Column[], start: number, end: number): number {
  let flaw = end;
  for (const column of columns) {
    if (typeof column === "number" || column instanceof Float64Array) continue;
    let element = start;
    while (element < flaw && typeof column[element] === "number") element++;
    flaw = element;
  }
  return flaw;
}

export function flawAt(site: Site, columns: readonly Column[], element: number): MacroError {
  const values = columns.map((column) => (typeof column === "number" ? column : column[element]));
  const index = values.findIndex((value) => typeof value !== "number");
  const text = `argument $${index + 1} must be a number, but it is ${describe(values[index])}`;
  return fault(site, "invalid-argument", text);
}

/** Kernels see nothing but Float64Arrays, so each is compiled once whatever callers pass. */
export function chunkReader(column: Column, longest: number): (start: number, end: number) => Float64Array {
  if (column instanceof Float64Array) return (start, end) => column.subarray(start, end);
  const buffer = new Float64Array(longest);
  if (typeof column === "number") {
    buffer.fill(column);
    return () => buffer;
  }
  return (start, end) => {
    for (let index = start; index < end; index++) buffer[index - start] = column[index] as number;
    return buffer;
  };
}
