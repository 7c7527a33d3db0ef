// What the commands and their worker threads tell each other.
import type { Film } from "../../animation/film.js";
import type { Flow } from "../../model/drawing.js";
import type { EventFilter, Span } from "../../model/events/interface.js";
import type { Prompt, RunOptions } from "../../model/index.js";
import type { Observation, ProblemOptions, Trial } from "../../model/optimize/problem.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import type { PackedOutcome } from "./packing.js";

/** Plain data, from which each thread makes the same model. */
export interface ModelRequest {
  readonly path: string;
  readonly filename: string;
  readonly text: string;
  readonly externals: string | undefined;
}

export interface StudyRequest extends ModelRequest {
  readonly options: Omit<RunOptions, keyof Host | "writeFile">;
  /** Present if scenarios are to be compared. */
  readonly comparison: { readonly scenarios: readonly string[] | undefined } | undefined;
  readonly canPrompt: boolean;
  /** Whether messages go into the result, in place of being printed. */
  readonly isJson: boolean;
  readonly watch: {
    readonly events: EventFilter | undefined;
    readonly film: Span | undefined;
    readonly flows: boolean;
  };
}

export interface ProblemRequest extends ModelRequest {
  readonly options: ProblemOptions;
}

/** What a thread is to do for each job of an order. */
export type Work =
  | { readonly kind: "study"; readonly request: StudyRequest }
  | { readonly kind: "trials"; readonly request: ProblemRequest; readonly trials: readonly Trial[] };

/** Every thread gets the whole order, and takes its next job by counting up the shared `next`, until that is `end`. */
export interface Order {
  readonly work: Work;
  readonly next: Int32Array;
  readonly end: Int32Array;
}

/** Where the answer to PROMPT is left for a thread that is asleep until `isGiven` holds 1. */
interface AnswerBox {
  readonly isGiven: Int32Array;
  readonly value: Float64Array;
}

/** What has been seen of a job. Rows of the event log are answered by setting `isTaken` to 1. */
export type Sighting =
  | { readonly kind: "rows"; readonly text: string; readonly isTaken: Int32Array }
  | { readonly kind: "flows"; readonly flows: readonly Flow[] }
  | { readonly kind: "film"; readonly film: Film };

/** Sent in lists. The notices of a job come in order, and end with "done", "observed" or "failed". */
export type Notice = { readonly job: number } & (
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "prompt"; readonly prompt: Prompt; readonly answer: AnswerBox }
  | { readonly kind: "progress"; readonly clock: number; readonly end: number }
  | Sighting
  | { readonly kind: "done"; readonly outcome: PackedOutcome }
  | { readonly kind: "observed"; readonly observation: Observation }
  | { readonly kind: "failed"; readonly message: string }
);

export function isLast(notice: Pick<Notice, "kind"> | undefined): boolean {
  return notice?.kind === "done" || notice?.kind === "observed" || notice?.kind === "failed";
}

export interface Dispatch {
  readonly notices: readonly Notice[];
  /** The figures of the outcomes among them. */
  readonly numbers: Float64Array;
}
