import type { Host } from "../kernel/host.js";
import type { Limits } from "../kernel/limits.js";

export interface RunOptions extends Host, Partial<Limits> {
  /** A whole number; 1 by default. */
  readonly seed?: number | undefined;
  readonly replications?: number | undefined;
  /** The level of the intervals, from 0.5 to 0.9999; 0.95 by default. */
  readonly confidence?: number | undefined;
  readonly scenario?: string | undefined;
  /** Replaces the text of parameters, after the scenario has. */
  readonly set?: Readonly<Record<string, number | string>> | undefined;
  /** Replaces the model's run length: a number in the model's unit, or text such as "8 hr". */
  readonly runLength?: number | string | undefined;
  /** Also records contents and variables over time, in replication 1, and the number of entities in the next 19. */
  readonly timeline?: boolean | undefined;
  /** Receives each written file once, whole, when the run has succeeded. Without it they are in the result's `files`. */
  readonly writeFile?: ((path: string, text: string) => void) | undefined;
}

export interface CompareOptions extends Omit<RunOptions, "scenario"> {
  /** Two or more. "Baseline" is the model as it is written; by default it is followed by every scenario. */
  readonly scenarios?: readonly string[] | undefined;
}
