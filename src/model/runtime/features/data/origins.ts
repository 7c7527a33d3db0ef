// Which table each array of numbers was filled from. What reads a whole array can then doubt a table that does not fit it.
import type { TableData } from "../../kernel/tables.js";
import type { Simulation } from "../../plant/simulation.js";
import type { ModelArray } from "./data.js";

export interface Origin {
  readonly data: TableData;
  /** The doubt follows "In path, ". */
  warn(doubt: string): void;
}

export class Origins {
  readonly byArray = new Map<ModelArray, Origin>();
}

/** Whether neither its table nor anything else has given this cell a value. */
export function isUnfilled({ cells }: ModelArray, { data }: Origin, offset: number): boolean {
  return cells[offset] === 0 && Number.isNaN(data.numbers?.values[offset] ?? Number.NaN);
}

/** `outcome` is what a 0 means there. */
export function doubtShortTable(sim: Simulation, array: ModelArray, outcome: string): void {
  const origin = sim.part(Origins).byArray.get(array);
  const { name, cells } = array;
  let filled = cells.length;
  while (origin && filled > 0 && isUnfilled(array, origin, filled - 1)) filled--;
  if (filled === cells.length) return;
  origin?.warn(
    `the data ends after ${filled} of the ${cells.length} cells of ${name}, so ${outcome} for the rest; write 0 if that is meant`,
  );
}
