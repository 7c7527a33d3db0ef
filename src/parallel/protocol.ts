import type { Recipe } from "../macro/origin.js";
import type { PackedColumn } from "./columns.js";
import type { PackedFault } from "./faults.js";

/** One call of `map` or `tryMap`. */
export interface MapBrief {
  readonly recipe: Recipe;
  readonly keepsGoing: boolean;
  /** The stop, then the arguments. Undefined stands for one that has a value for each element. */
  readonly shared: readonly (number | PackedColumn | undefined)[];
}

export interface MapTask {
  readonly start: number;
  readonly length: number;
  /** What is undefined in `shared`, at the same places. */
  readonly columns: readonly (PackedColumn | undefined)[];
  /** How many more errors the caller will keep. */
  readonly faultsWanted: number;
}

export interface MapAnswer {
  readonly start: number;
  readonly results: Float64Array;
  readonly faults: readonly PackedFault[];
  readonly failed: number;
}
