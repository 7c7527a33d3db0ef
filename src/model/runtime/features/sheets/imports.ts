// Fills arrays from tables.
import type { Site } from "../../kernel/fault.js";
import {
  type NumberCells,
  numberKinds,
  type TableCell,
  type TablePlace,
  type TableSource,
} from "../../kernel/tables.js";
import type { Simulation } from "../../plant/simulation.js";
import type { ModelArray } from "../data/data.js";
import { setText, type TextArray } from "../data/indirect.js";
import { Origins } from "../data/origins.js";
import { OpenTable } from "./access.js";

type Store = (offset: number, cell: NonNullable<TableCell>, row: number, column: number) => void;

/** The reader lays the table out as the array has it, and refuses what does not fit. */
function open(sim: Simulation, { name, sizes }: ModelArray, source: TableSource, site: Site): OpenTable {
  return new OpenTable(sim, { ...source, name, sizes } as TableSource, site);
}

function fill({ data: { rows, width } }: OpenTable, store: Store): void {
  for (const [row, cells] of rows.entries()) {
    for (const [column, cell] of cells.entries())
      if (cell !== undefined) store(row * width + column, cell, row, column);
  }
}

export function importNumbers(
  sim: Simulation,
  array: ModelArray,
  source: TablePlace,
  isInteger: boolean,
  site: Site,
): void {
  const { name, sizes, cells } = array;
  const table = new OpenTable(sim, { ...source, holds: "numbers", name, sizes }, site);
  sim.part(Origins).byArray.set(array, table);
  const { width } = table.data;
  const { values, kinds } = table.data.numbers as NumberCells;
  const cellAt = (offset: number) =>
    kinds?.[offset]
      ? { milliseconds: values[offset] as number, isTimeOfDay: kinds[offset] === numberKinds.timeOfDay }
      : (values[offset] as number);
  const height = Math.ceil(values.length / width);
  // A single number may be anything.
  for (let column = 0; column < width && height > 1; column++) {
    table.checkForSerialDates(column, height, (row) => cellAt(row * width + column));
  }
  for (let offset = 0; offset < values.length; offset++) {
    if (Number.isNaN(values[offset])) continue;
    const row = Math.floor(offset / width);
    const column = offset - row * width;
    const value = table.numberOf(cellAt(offset), row, column);
    cells[offset] = isInteger ? table.integerOf(value, row, column, name) : value;
  }
}

export function importTexts(sim: Simulation, array: TextArray, source: TableSource, site: Site): void {
  fill(open(sim, array, source, site), (offset, cell) => setText(array, offset, cell as string, site));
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
  const table = open(sim, array, source, site);
  const ranks = new Map(texts.map((text, index) => [text, index + 1]));
  const imported = new Map<number, number>();
  fill(table, (offset, cell, row, column) => {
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
