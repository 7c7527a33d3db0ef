// What travels between a study and its threads. A thread has the runtime and no compiler: it is sent generated code.
import { messageOf } from "../runtime/kernel/fault.js";
import type { TableSource } from "../runtime/kernel/tables.js";
import { SettingError, SimulationError } from "../runtime/run/errors.js";
import type { Job } from "./jobs.js";
import type { PackedOutcome } from "./packing.js";

/** Code, files and tables by their keys, or the message of the error that reading one gave. */
export type Supplies = Map<string, { readonly value: unknown } | { readonly error: string }>;

export const keyOf = {
  code: (variant: string): string => `code ${variant}`,
  file: (path: string): string => `file ${path}`,
  table: (source: TableSource): string => `table ${JSON.stringify(source)}`,
};

/** A thread gets it once for each study. `extra` is for whoever has equipped the thread. */
export interface StudyBrief<Extra> {
  readonly supplies: Supplies;
  readonly hasWorkbooks: boolean;
  readonly extra: Extra;
}

/** The jobs of a round from `start` on. */
export interface StudyTask {
  readonly start: number;
  readonly length: number;
  readonly jobs: readonly Job[];
  readonly areTrials: boolean;
  /** What they need beside the brief's. */
  readonly supplies: Supplies;
}

/** The notices of a job come in order, and end with "done" or "failed". */
export type Notice<Note, Outcome = PackedOutcome> = { readonly index: number } & (
  | { readonly kind: "note"; readonly note: Note }
  | { readonly kind: "progress"; readonly clock: number; readonly end: number }
  | { readonly kind: "done"; readonly outcome: Outcome }
  | { readonly kind: "failed"; readonly fault: PackedError }
);

export interface Dispatch<Note> {
  readonly notices: readonly Notice<Note>[];
  /** The figures of the outcomes among them. */
  readonly numbers: Float64Array;
}

/** An error that is sent to another thread loses all but its message, so its fields go as plain data. */
type PackedError = { readonly name: string; readonly message: string; readonly cause: string | undefined };

export function packError(error: SimulationError | SettingError): PackedError {
  return { ...error, message: error.message, cause: error.cause === undefined ? undefined : messageOf(error.cause) };
}

export function unpackError({ message, cause, ...fields }: PackedError): SimulationError | SettingError {
  const kind = fields.name === "SettingError" ? SettingError : SimulationError;
  const error = Reflect.construct(Error, [message, cause === undefined ? {} : { cause: new Error(cause) }], kind);
  return Object.assign(error, fields) as SettingError;
}
