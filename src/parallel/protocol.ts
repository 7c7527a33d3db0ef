// What travels between `map` and its threads: parts of the arrays, their results, and errors.
import type { Recipe } from "../macro/origin.js";
import { reasonAt } from "../macro/runtime/batch.js";
import { firstFlaw } from "../macro/runtime/columns.js";
import type { MacroError } from "../macro/runtime/faults.js";
import type { Table } from "../macro/runtime/sequences.js";

export type MapMethod = "map" | "tryMap" | "mapTable";

/** One call of `map`, `tryMap` or `mapTable`. */
export interface MapBrief {
  readonly recipe: Recipe;
  readonly method: MapMethod;
  /** The stop, then the arguments. Undefined stands for one that has a value for each element. */
  readonly shared: readonly (number | PackedColumn | undefined)[];
}

export interface MapTask {
  readonly start: number;
  readonly length: number;
  /** What is undefined in `shared`, at the same places. */
  readonly columns: readonly (PackedColumn | undefined)[];
  /** How many more errors the caller will keep. */
  readonly faultsWanted: number;
}

export interface MapAnswer {
  readonly start: number;
  readonly results: Float64Array;
  /** For `mapTable`. */
  readonly variables?: Table["variables"];
  readonly faults: readonly PackedFault[];
  readonly failed: number;
}

/** A value of each type. One that is not a number only has to bring about the same error, and not all can be sent. */
const standIns = { string: "", boolean: false, bigint: 0n, symbol: Symbol(), function: () => {}, object: {} };

type Cell = number | null | undefined | keyof typeof standIns;

export type PackedColumn = Float64Array | Cell[];

export function packColumn(column: ArrayLike<unknown>, start: number, end: number): PackedColumn {
  // The species of a subclass, such as a Buffer, may share its memory, and a shared buffer cannot be moved.
  if (column instanceof Float64Array) return new Float64Array(column.subarray(start, end));
  const numbers = column as ArrayLike<number>;
  if (firstFlaw([numbers], start, end) < end) {
    return Array.from({ length: end - start }, (_, index) => packCell(column[start + index]));
  }
  const part = new Float64Array(end - start);
  for (let index = 0; index < part.length; index++) part[index] = numbers[start + index] as number;
  return part;
}

function packCell(value: unknown): Cell {
  return typeof value === "number" || value === null || value === undefined ? value : (typeof value as Cell);
}

export function unpackColumn(column: PackedColumn): ArrayLike<unknown> {
  return Array.isArray(column) ? column.map((cell) => (typeof cell === "string" ? standIns[cell] : cell)) : column;
}

/** An error that is sent to another thread loses all but its message, so its fields go as plain data. */
export type PackedFault = Omit<MacroError, "message" | "stack"> & { readonly element: number };

/** For an error of `map`. Its element gets the number that it has in the whole, of which this `map` had a part. */
export function packFault(error: MacroError, start: number, describe = (element: number) => `element ${element}`) {
  const element = start + (error.element ?? 0);
  return { ...error, element, reason: reasonAt(error, describe(element)) } satisfies PackedFault;
}

export function unpackFault(fields: PackedFault): MacroError & { readonly element: number } {
  const { filename, line, column, reason } = fields;
  return Object.assign(new Error(`${filename}:${line}:${column}: ${reason}`), fields);
}
