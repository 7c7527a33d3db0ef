// Hands the cells of arrays over, once a replication and its termination logic are over.
import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import type { CellSpan } from "../../kernel/tables.js";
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

export function exportArray(sim: Simulation, array: ModelArray | TextArray, row: ExportRow): void {
  const { path, range, isFinal, site } = row;
  const { top, left } = range;
  tablesFor(sim, path, site);
  const [across, down] = [range.right - left + 1, range.bottom - top + 1];
  const count = array.cells.length;
  // One dimension is a column, or fills a range in reading order.
  const width = array.sizes[1] ?? across;
  const height = Math.ceil(count / width);
  if (across * down > 1 && (width > across || height > down)) {
    const [taken, named] = [
      [height, width],
      [down, across],
    ].map((sides) => sides.map(withCommas).join(" by "));
    throw new Fault("invalid-table", `${array.name} takes ${taken} cells, and its export names ${named}.`, site);
  }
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
