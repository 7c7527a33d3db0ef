// The arguments of `map`: each is one number for all elements, an array with a number for each, or a list that all share.
import { argumentLabel, describe, fault, invalidArgument, type MacroError, type Site } from "./faults.js";
import { invalidList } from "./lists.js";

export interface Parameter {
  readonly name?: string | undefined;
  readonly isList?: boolean;
}

export type Column = number | ArrayLike<number>;

export function isArrayOrView(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Checks the arguments, but not their elements. Without an array among them there is one element. */
export function commonLength(
  site: Site,
  parameters: readonly Parameter[],
  stops: unknown,
  args: readonly unknown[],
): number {
  let length = isArrayOrView(stops) ? stops.length : undefined;
  for (let index = 0; index < Math.max(parameters.length, args.length); index++) {
    const column = args[index];
    const parameter = parameters[index];
    if (!isArrayOrView(column)) {
      if (parameter?.isList) throw invalidList(site, index + 1, column, parameter.name);
      if (parameter && typeof column !== "number") throw invalidColumn(site, index + 1, column, parameter.name);
    } else if (!parameter?.isList) {
      length ??= column.length;
      if (column.length === length) continue;
      const other = isArrayOrView(stops) ? "the stop" : "an earlier one";
      const text = `${argumentLabel(index + 1, parameter?.name)} has ${column.length} elements, but ${other} has ${length}`;
      throw fault(site, "length-mismatch", text);
    }
  }
  return length ?? 1;
}

function invalidColumn(site: Site, position: number, column: unknown, name?: string): MacroError {
  if (column === undefined) return invalidArgument(site, position, column, name);
  const text = `${argumentLabel(position, name)} must be a number or an array of numbers, but it is ${describe(column)}`;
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

export function flawAt(
  site: Site,
  parameters: readonly Parameter[],
  columns: readonly Column[],
  element: number,
): MacroError {
  const values = columns.map((column) => (typeof column === "number" ? column : column[element]));
  const index = values.findIndex((value) => typeof value !== "number");
  const text = `${argumentLabel(index + 1, parameters[index]?.name)} must be a number, but it is ${describe(values[index])}`;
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
