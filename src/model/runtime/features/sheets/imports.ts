// Fills arrays from tables.
import { type Site, withCommas } from "../../kernel/fault.js";
import type { TableCell, TableSource } from "../../kernel/tables.js";
import type { Simulation } from "../../plant/simulation.js";
import type { ModelArray } from "../data/data.js";
import { setText, type TextArray } from "../data/indirect.js";
import { OpenTable } from "./access.js";

type Store = (offset: number, cell: NonNullable<TableCell>, row: number, column: number) => void;

/** A table's row is an array's row. One dimension is filled in reading order. */
function fill({ name, sizes }: ModelArray, table: OpenTable, store: Store): void {
  const { range } = table.source;
  const [length, columns] = sizes as [number, number?];
  const stride = columns ?? (range ? range.right - range.left + 1 : table.data.width);
  const noun = columns === undefined ? "cell" : "row";
  const { rows, spacedRows = [] } = table.data;
  // A blank row stands for missing values, unless the array has no room for it: then it is only spacing.
  const lastColumn = rows.at(-1)?.findLastIndex((cell) => cell !== undefined) ?? 0;
  const countsBlankRows = (spacedRows.at(-1) ?? Infinity) * stride + lastColumn < length * (columns ?? 1);
  for (const [row, cells] of rows.entries()) {
    const start = (countsBlankRows ? (spacedRows[row] as number) : row) * stride;
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      if (cell === undefined) continue;
      const offset = start + column;
      if (column < stride && offset < length * (columns ?? 1)) {
        store(offset, cell, row, column);
        continue;
      }
      const [count, thing] = column < stride ? [length, noun] : [stride, "column"];
      const room = `${withCommas(count)} ${thing}${count === 1 ? "" : "s"}`;
      throw table.fault(row, column, `there is too much data, since ${name} has ${room}`);
    }
  }
}

export function importNumbers(
  sim: Simulation,
  array: ModelArray,
  source: Pick<TableSource, "path" | "sheet" | "range">,
  isInteger: boolean,
  site: Site,
): void {
  const { name, sizes, cells } = array;
  const table = new OpenTable(sim, { ...source, holds: "numbers", sizes }, site);
  // A single number may be anything.
  const columnsToCheck = table.data.rows.length > 1 ? table.data.width : 0;
  for (let column = 0; column < columnsToCheck; column++) table.checkForSerialDates(column);
  fill(array, table, (offset, cell, row, column) => {
    const value = table.numberOf(cell as Exclude<typeof cell, string>, row, column);
    cells[offset] = isInteger ? table.integerOf(value, row, column, name) : value;
  });
}

export function importTexts(sim: Simulation, array: TextArray, source: TableSource, site: Site): void {
  fill(array, new OpenTable(sim, source, site), (offset, cell) => setText(array, offset, cell as string, site));
}

interface FormulaArray extends ModelArray {
  /** For each cell that was imported: 0 for the number in `cells`, or the rank of its expression, from 1. */
  imported?: Map<number, number>;
}

/** `texts` are the expressions that the array was compiled with. */
export function importFormulas(
  sim: Simulation,
  array: FormulaArray,
  source: TableSource,
  texts: readonly string[],
  site: Site,
): void {
  const table = new OpenTable(sim, source, site);
  const ranks = new Map(texts.map((text, index) => [text, index + 1]));
  const imported = new Map<number, number>();
  fill(array, table, (offset, cell, row, column) => {
    const rank = typeof cell === "string" ? ranks.get(cell) : 0;
    if (rank === undefined) throw table.uncompiled(row, column);
    if (typeof cell !== "string") array.cells[offset] = table.numberOf(cell, row, column);
    imported.set(offset, rank);
  });
  array.imported = imported;
}

/** Which expression a cell has. The `declared` ones come first, then the cell's own number, then those imported. */
export function formulaAt({ imported }: FormulaArray, offset: number, declared: number): number {
  const rank = imported?.get(offset);
  return rank === undefined ? Math.min(offset, declared) : declared + rank;
}
