// Hands the cells of arrays over, once a replication and its termination logic are over.
import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { type CellSpan, isCorner, isWorkbook, maxExportedCells, sheetColumns, sheetRows } from "../../kernel/tables.js";
import type { Simulation } from "../../plant/simulation.js";
import { Outbox } from "../../results/outbox.js";
import type { ModelArray } from "../data/data.js";
import { getText, type TextArray } from "../data/indirect.js";
import { tablesFor } from "./access.js";

interface ExportRow {
  readonly path: string;
  readonly sheet: string;
  /** A single cell is where the array begins. A larger range must hold it. */
  readonly range: CellSpan;
  readonly isFinal: boolean;
  readonly site: Site;
}

/** The cells that a replication's exports will fill. Sizes are known at its start, so no run is made in vain. */
class Bookings {
  readonly #bySheet = new Map<string, { readonly name: string; readonly spans: readonly CellSpan[] }[]>();
  #cells = 0;

  add({ name, cells: { length } }: ModelArray, { path, sheet, range: { top, left }, site }: ExportRow, width: number) {
    const refuse = (reason: string): never => {
      throw new Fault("invalid-table", `Cannot write ${path}: ${reason}.`, site);
    };
    const [bottom, right] = [top + Math.ceil(length / width) - 1, left + Math.min(length, width) - 1];
    if (isWorkbook(path) && (bottom >= sheetRows || right >= sheetColumns)) {
      const limits = `${withCommas(sheetRows)} rows and ${withCommas(sheetColumns)} columns`;
      refuse(`${name} needs ${sides(bottom + 1, right + 1)} cells, and a sheet has ${limits}`);
    }
    this.#cells += length;
    if (this.#cells > maxExportedCells)
      refuse(`with ${name}, the exports exceed ${withCommas(maxExportedCells)} cells`);

    // The last row may be shorter than the others.
    const spans = [
      { top, left, bottom: bottom - 1, right },
      { top: bottom, left, bottom, right: left + ((length - 1) % width) },
    ];
    const key = JSON.stringify([path, sheet.toLowerCase()]);
    const earlier = this.#bySheet.get(key) ?? [];
    const rival = earlier.find((other) => other.spans.some((one) => spans.some((span) => overlap(one, span))));
    if (rival) refuse(`${rival.name} and ${name} overlap on the sheet ${sheet}`);
    this.#bySheet.set(key, [...earlier, { name, spans }]);
  }
}

function overlap(one: CellSpan, other: CellSpan): boolean {
  return (
    Math.max(one.top, other.top) <= Math.min(one.bottom, other.bottom) &&
    Math.max(one.left, other.left) <= Math.min(one.right, other.right)
  );
}

function sides(height: number, width: number): string {
  return `${withCommas(height)} by ${withCommas(width)}`;
}

export function exportArray(sim: Simulation, array: ModelArray | TextArray, row: ExportRow): void {
  const { path, range, isFinal, site } = row;
  const { top, left } = range;
  tablesFor(sim, path, site);
  const [across, down] = [range.right - left + 1, range.bottom - top + 1];
  const count = array.cells.length;
  // One dimension is a column, or fills a range in reading order.
  const width = array.sizes[1] ?? across;
  const height = Math.ceil(count / width);
  if (!isCorner(range) && (width > across || height > down)) {
    const [taken, named] = [sides(height, width), sides(down, across)];
    throw new Fault("invalid-table", `${array.name} takes ${taken} cells, and its export names ${named}.`, site);
  }
  sim.part(Bookings).add(array, row, width);
  const cellAt = (offset: number): number | string =>
    "texts" in array ? getText(array, offset) : (array.cells[offset] as number);
  const rowAt = (start: number): (number | string)[] =>
    Array.from({ length: Math.min(width, count - start) }, (_, column) => cellAt(start + column));
  const { scenario = "", replication } = sim.settings;
  sim.part(Outbox).files.push(() => {
    const rows = Array.from({ length: height }, (_, index) => rowAt(index * width));
    const sheet = { name: row.sheet, scenario, replication, top, left, rows, isFinal };
    return { path, text: "", wasReset: false, sheet };
  });
}
