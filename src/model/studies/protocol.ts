// What travels between a study and its threads. A thread has the runtime and no compiler: it is sent generated code.
import { messageOf } from "../runtime/kernel/fault.js";
import type { TableSource } from "../runtime/kernel/tables.js";
import { SettingError, SimulationError } from "../runtime/run/errors.js";
import type { ReplicationOutcome } from "../runtime/run/replication.js";
import type { Job, Round } from "./jobs.js";
import type { PackedOutcome, Unpacker } from "./packing.js";

/** Code, a file or a table, or else the message of the error that reading it gave. */
export type Supply<Value = unknown> = { readonly value: Value } | { readonly error: string };

export type Supplies = Map<string, Supply>;

export function attempt<Value>(read: () => Value): Supply<Value> {
  try {
    return { value: read() };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** Gives what reading it gave, or fails as that did. */
export function redeem<Value>(supply: Supply | undefined): Value {
  if (supply && "error" in supply) throw new Error(supply.error);
  return supply?.value as Value;
}

/** Anything else, such as a promise, could not be sent, and gives the same fault as nothing does. */
export function asContent(content: string | Uint8Array | undefined): string | Uint8Array | undefined {
  return typeof content === "string" || ArrayBuffer.isView(content) ? content : undefined;
}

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

export type Arrival<Note> = Notice<Note, ReplicationOutcome>;

/** Whoever follows a study, beside its driver. */
export interface Recipient<Note> {
  /** Gets what the jobs tell, in their order. */
  onNote?(note: Note, index: number): void;
  /** Sees all notices as they come, once those that were in turn have been acted on. */
  onArrivals?(arrivals: readonly Arrival<Note>[]): void;
}

export function unpackNotices<Note>({ notices, numbers }: Dispatch<Note>, unpacker: Unpacker): Arrival<Note>[] {
  return notices.map((notice) =>
    notice.kind === "done" ? { ...notice, outcome: unpacker.unpack(notice.outcome, numbers) } : notice,
  );
}

/** Acts on a notice whose turn has come. Returns whether the rest of the round is not needed. */
export function handIn<Note>(arrival: Arrival<Note>, round: Round, onNote: Recipient<Note>["onNote"]): boolean {
  if (arrival.kind === "note") onNote?.(arrival.note, arrival.index);
  if (arrival.kind !== "done" && arrival.kind !== "failed") return false;
  const outcome = arrival.kind === "done" ? arrival.outcome : unpackError(arrival.fault);
  if (outcome instanceof SettingError) throw outcome;
  return round.take(arrival.index, outcome);
}

/** An error that is sent to another thread loses all but its message, so its fields go as plain data. */
type PackedError = { readonly name: string; readonly message: string; readonly cause: string | undefined };

export function packError(error: SimulationError | SettingError): PackedError {
  return { ...error, message: error.message, cause: error.cause === undefined ? undefined : messageOf(error.cause) };
}

function unpackError({ message, cause, ...fields }: PackedError): SimulationError | SettingError {
  const kind = fields.name === "SettingError" ? SettingError : SimulationError;
  const error = Reflect.construct(Error, [message, cause === undefined ? {} : { cause: new Error(cause) }], kind);
  return Object.assign(error, fields) as SettingError;
}
