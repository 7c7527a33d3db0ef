// The rows of a sweep, handed out as tasks.
import { createReadStream } from "node:fs";
import { quote } from "../../source/wording.js";
import type { ColumnBatch, ColumnChoice } from "../../table/columns.js";
import type { DecimalMark } from "../../table/numerals.js";
import { usageError } from "../failure.js";
import { inputName } from "../input.js";
import { type Range, sizeOf } from "./grid.js";
import { namesOf } from "./inputs.js";
import type { Input, SweepTask } from "./protocol.js";

export interface Rows {
  /** Unknown for a file. */
  readonly total: number | undefined;
  /** The headings of the columns that are passed through. */
  readonly kept: readonly string[];
  cut(size: number): SweepTask | undefined | Promise<SweepTask | undefined>;
  close(): void;
}

export function gridRows(grid: readonly Range[]): Rows {
  const total = sizeOf(grid);
  if (!Number.isSafeInteger(total)) throw usageError("the ranges give more than 2^53 - 1 rows");
  let next = 0;
  return {
    total,
    kept: [],
    cut(size) {
      const start = next;
      next = Math.min(total, start + size);
      return start < total ? { start, length: next - start } : undefined;
    },
    close() {},
  };
}

export interface FileFlags {
  decimal?: DecimalMark;
  keepGoing?: boolean;
  keepColumns?: boolean;
}

/** Reads the start of the file at once, so that one with the wrong columns is refused before anything is printed. */
export async function fileRows(
  path: string,
  inputs: readonly Input[],
  { decimal, keepGoing, keepColumns }: FileFlags,
): Promise<Rows> {
  const [{ streamColumns }, { tableFailure }] = await Promise.all([
    import("../../table/columns.js"),
    import("../table-input.js"),
  ]);
  const wanted: string[][] = [];
  const demanded: string[][] = [];
  const unwanted: string[][] = [];
  for (const [place, input] of inputs.entries()) {
    const heading = input.kind === "file" ? input.heading : undefined;
    const names = heading === undefined ? namesOf(input, place) : [heading];
    (input.kind === "file" ? wanted : unwanted).push(names);
    if (heading !== undefined) demanded.push(names);
  }
  const receivers = inputs.filter(({ kind }) => kind === "file");
  const name = inputName(path);
  let kept: readonly string[] = [];
  function onChoice({ byOrder, others, doubts }: ColumnChoice): void {
    kept = others;
    for (const doubt of doubts) console.error(`warning: ${name}: ${doubt}`);
    const pairs = byOrder?.map((column, index) => `${column} is ${receivers[index]?.name}`);
    if (pairs) console.error(`note: ${name}: the columns are taken in order: ${pairs.join(", ")}`);
  }
  const stream = path === "-" ? process.stdin : createReadStream(path);
  const batches = streamColumns(stream, wanted, {
    decimal,
    decimalSetting: "--decimal",
    unwanted,
    demanded,
    howToName: (index, heading) =>
      `add ${quote(`--column ${receivers[index]?.name}=${heading.includes(" ") ? `"${heading}"` : heading}`)}`,
    keepsOthers: keepColumns,
    keepsGoing: keepGoing,
    onChoice,
  });
  async function read() {
    try {
      return (await batches.next()).value as ColumnBatch | undefined;
    } catch (error) {
      throw tableFailure(name, error);
    }
  }

  let batch = await read();
  let used = 0;
  let start = 0;
  return {
    total: undefined,
    kept,
    async cut(size) {
      if (batch && used === batch.rows.length) [batch, used] = [await read(), 0];
      if (!batch) return undefined;
      const from = used;
      const { faults } = batch;
      const end = Math.min(batch.rows.length, from + size);
      const isUnread = faults.has(from);
      if (faults.size === 0) used = end;
      while (used < end && faults.has(used) === isUnread) used++;
      const messageAt = (_: unknown, row: number): string => `error: ${name}: ${faults.get(from + row)?.message}`;
      const task = {
        start,
        length: used - from,
        columns: batch.columns.map((column) => column.slice(from, used)),
        rowNumbers: new Float64Array(batch.rows.slice(from, used)),
        kept: batch.others.map((column) => column.slice(from, used)),
        unread: isUnread ? Array.from({ length: used - from }, messageAt) : undefined,
      };
      start += task.length;
      return task;
    },
    close: () => void stream.destroy(),
  };
}
