import * as ir from "../build.js";
import type { Expression, Statement, Variable } from "../nodes.js";

/**
 * What a routine gives in place of its result: a column of the states, a list of columns with the variables after
 * it, a generator of those rows, or only the row that the run ends with.
 */
export type Recording = "sequence" | "table" | "stream" | "final";

/** The code that keeps a row for each iteration or level. Rows are numbered from 0, and come in order. */
export interface Recorder {
  readonly open: readonly Statement[];
  record(row: Expression): Statement[];
  /** What the routine returns. */
  outcome(rows: Expression): Expression;
}

/** The number of rows that a run has, or else the most that it can have. */
export interface Extent {
  readonly rows: Expression;
  readonly isExact: boolean;
}

/** Room for a run of unknown length. Most such runs are short. */
const firstRows = 512;

export function recorderFor(
  recording: Recording | undefined,
  state: Variable,
  variables: readonly Variable[],
  { rows: most, isExact }: Extent,
): Recorder {
  if (!recording) return { open: [], record: () => [], outcome: () => state };
  const cells = recording === "sequence" ? [state] : [state, ...variables];
  if (recording === "final") return { open: [], record: () => [], outcome: () => ir.list(cells) };
  if (recording === "stream") {
    return { open: [], record: () => [ir.action("yield", [ir.list(cells)])], outcome: () => state };
  }

  const width = ir.constant(cells.length);
  const columns = cells.map(({ name }) => ir.variable(`${name}Column`, "object"));
  const states = columns[0] as Variable;
  const grow = columns.map((column) => ir.assign(column, ir.apply("growColumn", column, width, most)));
  return {
    open: columns.map((column) =>
      ir.assign(column, ir.apply("newColumn", isExact ? most : ir.constant(firstRows), width)),
    ),
    record: (row) => [
      ...(isExact ? [] : [ir.when(ir.apply("equal", row, ir.apply("length", states)), grow)]),
      ...columns.map((column, position) => ir.store(column, row, cells[position] as Variable)),
    ],
    outcome: (rows) => {
      const filled = columns.map((column) => (isExact ? column : ir.apply("trimColumn", column, rows)));
      return recording === "sequence" ? (filled[0] as Expression) : ir.list(filled);
    },
  };
}
