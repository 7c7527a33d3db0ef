import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";

/**
 * What a routine gives in place of its result: a column of the states, a list of columns with the variables after
 * it, or a generator of those rows.
 */
export type Recording = "sequence" | "table" | "stream";

/** The code that keeps a row for each iteration or level. Rows are numbered from 0, and come in order. */
export interface Recorder {
  readonly open: readonly Statement[];
  record(row: Expression): Statement[];
  /** What the routine returns. */
  outcome(rows: Expression): Expression;
}

/** Room for a run of unknown length. So small an array is quick to make, and most such runs are short. */
const firstRows = 64;

/** `length` is the number of rows, if that is known from the start. */
export function recorderFor(
  recording: Recording | undefined,
  state: Variable,
  variables: readonly Variable[],
  length: Expression | undefined,
): Recorder {
  if (!recording) return { open: [], record: () => [], outcome: () => state };
  const cells = recording === "sequence" ? [state] : [state, ...variables];
  if (recording === "stream") {
    return { open: [], record: () => [ir.action("yield", [ir.list(cells)])], outcome: () => state };
  }

  const width = ir.constant(cells.length);
  const columns = cells.map(({ name }) => ir.variable(`${name}Column`, "object"));
  const states = columns[0] as Variable;
  const grow = columns.map((column) => ir.assign(column, ir.apply("growColumn", column, width)));
  return {
    open: columns.map((column) => ir.assign(column, ir.apply("newColumn", length ?? ir.constant(firstRows), width))),
    record: (row) => [
      ...(length ? [] : [ir.when(ir.apply("equal", row, ir.apply("length", states)), grow)]),
      ...columns.map((column, position) => ir.store(column, row, cells[position] as Variable)),
    ],
    outcome: (rows) => {
      const filled = columns.map((column) => (length ? column : ir.apply("trimColumn", column, rows)));
      return recording === "sequence" ? (filled[0] as Expression) : ir.list(filled);
    },
  };
}
