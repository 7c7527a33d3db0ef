// What the command and the threads of a sweep tell each other. All of it is plain data.
import type { Recipe } from "../../macro/origin.js";
import type { PackedFault } from "../../parallel/protocol.js";
import type { TableLayout } from "../row-encoder.js";
import type { Range } from "./grid.js";

export type Source =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "list"; readonly value: readonly number[] }
  | { readonly kind: "range"; readonly range: Range }
  /** `heading` is that of `--column`. */
  | { readonly kind: "file"; readonly heading?: string };

/** The stop or an argument. Lists, and a stop that does not vary, have no column in the output. */
export type Input = Source & { readonly name: string; readonly isShown: boolean };

export interface SweepBrief {
  readonly recipe: Recipe;
  /** The stop, then the arguments. */
  readonly inputs: readonly Input[];
  /** How many states to give for each row, in place of its result. */
  readonly last: number | undefined;
  readonly keepsGoing: boolean;
  /** Whether the final values of the variables follow the result. */
  readonly showsVariables: boolean;
  /** Undefined if nothing is printed. */
  readonly layout: TableLayout | undefined;
  /** For a plot: the values, and perhaps the argument that each belongs to. */
  readonly collects: "nothing" | "values" | "points";
}

export interface SweepTask {
  readonly start: number;
  readonly length: number;
  /** The values of the inputs that come from a file, and the number of each row there. */
  readonly columns?: readonly Float64Array[];
  readonly rowNumbers?: Float64Array;
  /** The text of the columns that are passed through. */
  readonly kept?: readonly (readonly string[])[];
  /** For rows that could not be read, and are only to be printed: a message for each. They make a task of their own. */
  readonly unread?: readonly string[] | undefined;
}

/** Unless the sweep keeps going, it ends before the first fault. */
export interface SweepAnswer {
  readonly length: number;
  readonly text?: Uint8Array;
  readonly x?: Float64Array;
  readonly y?: Float64Array;
  readonly faults: readonly PackedFault[];
  readonly unread?: readonly string[];
  readonly isInexact: boolean;
  /** Whether `mod` divided a number above 2^53. */
  readonly hasHugeDividend?: boolean;
}

export function varies({ kind }: Source): boolean {
  return kind === "range" || kind === "file";
}

export function gridOf(sources: readonly Source[]): Range[] {
  return sources.flatMap((source) => (source.kind === "range" ? [source.range] : []));
}
