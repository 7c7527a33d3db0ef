// A table of numbers on standard output, as CSV or JSON.
import { csvRow } from "../table/write.js";
import { writeOut } from "./output.js";
import type { TableLayout } from "./row-encoder.js";

/** Where a user's name is also one of ours, or comes twice, it gets `_` after it. */
export function distinctHeadings(before: readonly string[], names: readonly string[], after: readonly string[]) {
  const taken = new Set([...before, ...after]);
  const own = names.map((name) => {
    let heading = name;
    while (taken.has(heading)) heading += "_";
    taken.add(heading);
    return heading;
  });
  return [...before, ...own, ...after];
}

/** Prints the encoded rows that `fill` passes on. The table is closed even after a failure, so that JSON stays valid. */
export async function printTable(
  { format, headings }: TableLayout,
  fill: (print: (rows: Uint8Array) => Promise<void>) => Promise<void>,
): Promise<void> {
  let hasBegun = false;
  async function print(rows: Uint8Array): Promise<void> {
    if (rows.length === 0) return;
    // It has no row before it, and so no comma.
    const isFirstOfJson = format === "json" && !hasBegun;
    hasBegun = true;
    const bytes = rows.subarray(isFirstOfJson ? 1 : 0);
    // Columns that are passed through may hold what would act on a terminal.
    if (process.stdout.isTTY) await writeOut(Buffer.from(bytes).toString());
    else await new Promise((written) => process.stdout.write(bytes, written));
  }
  await writeOut(format === "csv" ? csvRow(headings) : "[");
  try {
    await fill(print);
  } finally {
    if (format === "json") await writeOut(hasBegun ? "\n]\n" : "]\n");
  }
}
