// Parts of the arrays given to `map`, on their way to a thread.
import { firstFlaw } from "../macro/runtime/columns.js";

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
