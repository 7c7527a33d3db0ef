import type { Limits } from "../kernel/limits.js";

export interface OutputDetails {
  /** The statement that gave the text. */
  readonly kind: "display" | "pause" | "stop" | "trace";
  readonly clock: number;
  readonly replication: number;
}

export interface PromptChoice {
  readonly label: string;
  readonly value: number;
}

export interface Prompt {
  readonly message: string;
  /** The present value, which is kept if there is no answer. */
  readonly value: number;
  /** The menu, if the statement has one. */
  readonly choices: readonly PromptChoice[];
}

/** All that a replication can ask of the world outside. */
export interface Host {
  /** Receives each message as it is shown. */
  readonly onOutput?: ((text: string, details: OutputDetails) => void) | undefined;
  readonly onPrompt?: ((prompt: Prompt) => number | undefined) | undefined;
  /** The functions that XSUB calls, by name or by ordinal number. They take numbers and strings. */
  readonly externals?: Readonly<Record<string, (...args: never[]) => unknown>> | undefined;
  /** Returns the text of a file that the model declares, given the path as written there. */
  readonly readFile?: ((path: string) => string | undefined) | undefined;
}

export interface RunOptions extends Host, Partial<Limits> {
  /** A whole number; 1 by default. */
  readonly seed?: number | undefined;
  readonly replications?: number | undefined;
  readonly scenario?: string | undefined;
  /** Replaces the text of parameters, after the scenario has. */
  readonly set?: Readonly<Record<string, number | string>> | undefined;
  /** Replaces the model's run length: a number in the model's unit, or text such as "8 hr". */
  readonly runLength?: number | string | undefined;
  /** Also records contents and variables over time, in replication 1. */
  readonly timeline?: boolean | undefined;
  /** Receives each written file once, whole, when the run has succeeded. Without it they are in the result's `files`. */
  readonly writeFile?: ((path: string, text: string) => void) | undefined;
}

export interface CompareOptions extends Omit<RunOptions, "scenario"> {
  /** Two or more. "Baseline" is the model as it is written; by default it is followed by every scenario. */
  readonly scenarios?: readonly string[] | undefined;
}
