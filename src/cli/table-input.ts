// What the commands take from CSV files. It is loaded only when there is one.
import { createReadStream, existsSync } from "node:fs";
import { countOf, quote } from "../source/wording.js";
import { type ColumnOptions, streamColumns } from "../table/columns.js";
import { EmptyCellError, TableError } from "../table/sheet.js";
import { Failure, usageError } from "./failure.js";
import { fileFailure } from "./file-failure.js";

const maxListLength = 10_000_000;

/** What to throw for an error in reading the table `name`. */
export function tableFailure(name: string, error: unknown): unknown {
  if (error instanceof TableError) return new Failure(`error: ${name}: ${error.message}`);
  return error instanceof Error && "errno" in error ? fileFailure("read", name, error) : error;
}

/** The parts of `@file.csv:heading`. Both may hold a colon, so the one between them is the first that follows a file. */
export function splitColumnText(text: string): { path: string; heading: string } {
  const colons = Array.from(text.matchAll(/:/g), ({ index }) => index);
  const colon = colons.find((index) => existsSync(text.slice(1, index))) ?? colons.at(-1) ?? 0;
  const [path, heading] = [text.slice(1, colon), text.slice(colon + 1).trim()];
  if (colon > 1 && heading) return { path, heading };
  throw usageError(`a list from a file is written \`@file.csv:heading\`, not ${quote(text)}`);
}

/** Blank cells at the column's end are no part of it, since the columns beside it may be longer. */
export async function readList(
  path: string,
  heading: string,
  marks: Pick<ColumnOptions, "decimal" | "decimalSetting">,
) {
  const wanted = [[heading]];
  const stream = createReadStream(path);
  const list: number[] = [];
  let gap: TableError | undefined;
  try {
    const options = { ...marks, demanded: wanted, keepsGoing: true };
    for await (const { columns, faults } of streamColumns(stream, wanted, options)) {
      for (const [row, value] of (columns[0] as Float64Array).entries()) {
        const fault = faults.get(row);
        if (fault instanceof EmptyCellError) gap ??= fault;
        else if (gap ?? fault) throw gap ?? fault;
        else list.push(value);
      }
      if (list.length > maxListLength) throw new TableError(`a list has at most ${countOf(maxListLength, "number")}`);
    }
    if (list.length === 0) throw new TableError(`there are no numbers under ${quote(heading)}`);
    return list;
  } catch (error) {
    throw tableFailure(path, error);
  } finally {
    stream.destroy();
  }
}
