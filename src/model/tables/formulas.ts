// Finds the expressions in a model's tables, so that it can be compiled with them.
import type { FormulaTable } from "../ir.js";
import type { Host } from "../runtime/kernel/host.js";
import { placeIn, roleInArrivals, type TableData, type TableSource } from "../runtime/kernel/tables.js";
import type { CellText } from "../syntax/parse-cells.js";

/** Each different one once, with the place where it is first met. */
export function findFormulas(tables: readonly FormulaTable[], host: Host): CellText[] {
  return tables.flatMap(({ number, source }) => {
    const data = tryToRead(source, host);
    const found = new Map<string, CellText>();
    data?.rows.forEach((cells, row) => {
      cells.forEach((text, column) => {
        if (typeof text !== "string") return;
        const role = source.holds === "arrivals" ? roleInArrivals(column) : "value";
        const key = `${role} ${text}`;
        if (!found.has(key)) found.set(key, { table: number, role, text, place: placeIn(data, row, column) });
      });
    });
    return [...found.values()];
  });
}

/** The run reads it again, and says what is wrong with it. */
function tryToRead(source: TableSource, { readFile, tables }: Host): TableData | undefined {
  try {
    const content = readFile?.(source.path);
    return content === undefined ? undefined : tables?.read(content, source);
  } catch {
    return undefined;
  }
}
