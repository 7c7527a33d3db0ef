// The columns in which `sequence` and `table` collect a run. `width` is the number of them.
import { fault, type Site } from "./faults.js";

/** The states of a run and, row by row beside them, its variables. */
export interface Table {
  readonly state: Float64Array;
  readonly variables: Readonly<Record<string, Float64Array>>;
}

/** 1 GiB of doubles, in all columns together. */
const maxCells = 134217728;

export function newColumn(site: Site, rows: number, width: number): Float64Array {
  if (rows * width > maxCells) {
    const text = `the sequence is longer than the limit of ${Math.floor(maxCells / width)} rows (1 GiB)`;
    throw fault(site, "sequence-too-long", text);
  }
  try {
    return new Float64Array(rows);
  } catch {
    throw fault(site, "sequence-too-long", `there is not enough memory for a sequence of ${rows} rows`);
  }
}

/** A long step costs little, since pages that are never written are never mapped. No run has more than `most` rows. */
export function growColumn(site: Site, column: Float64Array, width: number, most: number): Float64Array {
  const wanted = Math.min(most, Math.max(4 * column.length, 131072));
  const rows = Math.max(column.length + 1, Math.min(wanted, Math.floor(maxCells / width)));
  const grown = newColumn(site, rows, width);
  grown.set(column);
  return grown;
}

/** A copy and not a view, so that its `buffer` holds the rows and no more. */
export function trimColumn(column: Float64Array, rows: number): Float64Array {
  return rows === column.length ? column : column.slice(0, rows);
}

export function tableOf(names: readonly string[], [state, ...columns]: readonly Float64Array[]): Table {
  const variables = Object.fromEntries(names.map((name, index) => [name, columns[index] as Float64Array]));
  return { state: state as Float64Array, variables };
}

type Run<Result> = (...args: unknown[]) => Result;

/** A macro's function with its `sequence` and `table`, for an emitted module. Without variables it needs no `columns`. */
export function withSequences<Macro extends object>(
  macro: Macro,
  sequence: Run<Float64Array>,
  names: readonly string[] = [],
  columns?: Run<Float64Array[]>,
): Macro {
  const table: Run<Table> = (...args) => tableOf(names, columns ? columns(...args) : [sequence(...args)]);
  return Object.assign(macro, { sequence, table });
}
