// The rows of a sweep, handed out as tasks.
import { createReadStream } from "node:fs";
import type { ColumnBatch, ColumnChoice } from "../../table/columns.js";
import type { DecimalMark } from "../../table/numerals.js";
import { Failure, usageError } from "../failure.js";
import { fileFailure } from "../file-failure.js";
import { inputName } from "../input.js";
import { type Range, sizeOf } from "./grid.js";
import type { Input, SweepTask } from "./protocol.js";

export interface Rows {
  /** Unknown for a file. */
  readonly total: number | undefined;
  cut(size: number): SweepTask | undefined | Promise<SweepTask | undefined>;
  close(): void;
}

export function gridRows(grid: readonly Range[]): Rows {
  const total = sizeOf(grid);
  if (!Number.isSafeInteger(total)) throw usageError("the ranges give more than 2^53 - 1 rows");
  let next = 0;
  return {
    total,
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
}

/** Reads the start of the file at once, so that one with the wrong columns is refused before anything is printed. */
export async function fileRows(
  path: string,
  inputs: readonly Input[],
  { decimal, keepGoing }: FileFlags,
): Promise<Rows> {
  const [{ streamColumns }, { TableError }] = await Promise.all([
    import("../../table/columns.js"),
    import("../../table/sheet.js"),
  ]);
  const headings = inputs.map(({ name }, place) => (place === 0 ? [name] : [name, `x${place}`]));
  const wanted = headings.filter((_, place) => inputs[place]?.kind === "file");
  const unwanted = headings.filter((names) => !wanted.includes(names));
  const name = inputName(path);
  function onChoice({ byOrder, doubts }: ColumnChoice): void {
    for (const doubt of doubts) console.error(`warning: ${name}: ${doubt}`);
    const pairs = byOrder?.map((column, index) => `${column} is ${wanted[index]?.[0]}`);
    if (pairs) console.error(`note: ${name}: the columns are taken in order: ${pairs.join(", ")}`);
  }
  const stream = path === "-" ? process.stdin : createReadStream(path);
  const batches = streamColumns(stream, wanted, {
    decimal,
    decimalSetting: "--decimal",
    unwanted,
    keepsGoing: keepGoing,
    onChoice,
  });
  async function read() {
    try {
      return (await batches.next()).value as ColumnBatch | undefined;
    } catch (error) {
      if (error instanceof TableError) throw new Failure(`error: ${name}: ${error.message}`);
      throw error instanceof Error && "errno" in error ? fileFailure("read", name, error) : error;
    }
  }

  let batch = await read();
  let used = 0;
  let start = 0;
  return {
    total: undefined,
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
        unread: isUnread ? Array.from({ length: used - from }, messageAt) : undefined,
      };
      start += task.length;
      return task;
    },
    close: () => void stream.destroy(),
  };
}
