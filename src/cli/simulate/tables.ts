import type { ReplicationResult, RunResult } from "../../model/index.js";

type Column<Row> = readonly [heading: string, cell: (row: Row) => string];

/** Three decimals, or three digits of a value that would round away. */
function figure(value: number): string {
  return String(Number(Math.abs(value) < 0.1 ? value.toPrecision(3) : value.toFixed(3)));
}

function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(1)}%`;
}

/** The figures of each replication, as lines of text. */
export function* resultTables({ replications, timeUnit }: RunResult): Generator<string> {
  const hasOutput = replications.some(({ output }) => output.length > 0);
  for (const [index, result] of replications.entries()) {
    if (index > 0 || hasOutput) yield "";
    const subject = replications.length > 1 ? `Replication ${index + 1}` : "The run";
    yield `${subject} ended at ${figure(result.clock)} ${timeUnit}.`;
    yield* replicationTables(result, timeUnit);
  }
}

function* replicationTables(result: ReplicationResult, unit: string): Generator<string> {
  yield* table("Location", result.locations, [
    ["Capacity", (row) => figure(row.capacity)],
    ["Entries", (row) => figure(row.entries)],
    ["Avg contents", (row) => figure(row.averageContents)],
    ["Max", (row) => figure(row.maximumContents)],
    ["Now", (row) => figure(row.currentContents)],
    ["Utilization", (row) => percent(row.utilization)],
    ["Failed arrivals", (row) => figure(row.failedArrivals)],
  ]);
  yield* table("Resource", result.resources, [
    ["Units", (row) => figure(row.units)],
    ["Times used", (row) => figure(row.timesUsed)],
    ["Utilization", (row) => percent(row.utilization)],
  ]);
  yield* table("Entity", result.entities, [
    ["Exits", (row) => figure(row.exits)],
    ["In system", (row) => figure(row.inSystem)],
    [`Avg time in system (${unit})`, (row) => figure(row.averageTimeInSystem)],
  ]);
  yield* table("Variable", result.variables, [
    ["Value", (row) => figure(row.value)],
    ...spread,
    ["Changes", (row) => figure(row.changes)],
  ]);
  yield* table("Log", result.logs, [["Count", (row) => figure(row.count)], ...spread]);
}

const spread: readonly Column<{ average: number; minimum: number; maximum: number }>[] = [
  ["Average", (row) => figure(row.average)],
  ["Min", (row) => figure(row.minimum)],
  ["Max", (row) => figure(row.maximum)],
];

function* table<Row>(title: string, rows: Record<string, Row>, columns: readonly Column<Row>[]): Generator<string> {
  const body = Object.entries(rows).map(([name, row]) => [name, ...columns.map(([, cell]) => cell(row))]);
  if (body.length === 0) return;
  const head = [title, ...columns.map(([heading]) => heading)];
  const widths = body.reduce(
    (widest, cells) => widest.map((width, column) => Math.max(width, cells[column]?.length ?? 0)),
    head.map(({ length }) => length),
  );
  yield "";
  for (const cells of [head, ...body]) {
    yield cells
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0)))
      .join("  ");
  }
}
