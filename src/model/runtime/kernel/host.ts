import type { Tables } from "./tables.js";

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
  /** Returns the text of a file that the model declares, given the path as written there. A table may be bytes; a workbook must. */
  readonly readFile?: ((path: string) => string | Uint8Array | undefined) | undefined;
  /** From `mexec/tables`. Workbooks need it, and so do the CSV files of a precompiled model. */
  readonly tables?: Tables | undefined;
}
