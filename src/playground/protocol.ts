// What the page asks of a worker, and what it hears back. Every answer is of bounded size.
import type { Diagnostic, TraceRow } from "../index.js";
import type { Position } from "../source/source-file.js";

export type Language = "macro" | "model";

export interface Source {
  readonly language: Language;
  readonly name: string;
  readonly text: string;
}

/** Listed in docs/playground.md. */
export const limits = {
  traceRowsPerPage: 250,
  outputLines: 2000,
  outputLineLength: 2000,
  codeLength: 1_000_000,
  sweepPoints: 20_000,
  replications: 1000,
  /** In all the messages of a model's run, which its result holds whether or not they are shown. */
  outputCharacters: 20_000_000,
  /** 256 MiB. */
  arrayLength: 2 ** 25,
} as const;

export interface MacroOutline {
  readonly name: string;
  /** The text of the stop and of each argument, in the file's first call of the macro. */
  readonly stop: string;
  readonly args: readonly string[];
}

export interface Analysis {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly compiled?: {
    readonly code: string;
    /** Those that the statements call come first. */
    readonly macros: readonly MacroOutline[];
    readonly scenarios: readonly string[];
  };
}

/** Numbers are as typed: each is an expression, which the worker evaluates. */
export interface CallRequest {
  readonly macro: string;
  readonly stop: string;
  readonly args: readonly string[];
  readonly tracePage: number;
  readonly plottedIterations: number;
  readonly sweep: SweepRequest | undefined;
}

export interface SweepRequest {
  /** The 2 of `$2`. */
  readonly position: number;
  readonly from: string;
  readonly to: string;
  readonly points: string;
}

export interface StudyRequest {
  readonly seed: string;
  readonly replications: string;
  /** Empty for the model's own. */
  readonly runLength: string;
  /** Empty for none. */
  readonly scenario: string;
}

/** In place of a scenario's name: compare them all. */
export const allScenarios = "*";

export interface Fault {
  readonly message: string;
  readonly position?: Position;
}

export interface History {
  /** The state at the end of each iteration; for a recursion, of each level as it returns. */
  readonly states: readonly number[];
  readonly isRecursion: boolean;
  readonly isWhole: boolean;
}

export interface Sweep {
  readonly inputs: Float64Array;
  /** As far as the sweep has come. A point that failed is NaN. */
  readonly results: readonly number[];
  readonly failures: number;
  readonly firstFailure: string | undefined;
}

export type OutputUpdate =
  | { readonly kind: "line"; readonly text: string; readonly label?: string }
  | { readonly kind: "note"; readonly text: string };

export type CallUpdate =
  | { readonly kind: "row"; readonly row: TraceRow }
  | { readonly kind: "page-end"; readonly hasMore: boolean }
  | { readonly kind: "history"; readonly history: History }
  | { readonly kind: "result"; readonly value: number }
  | { readonly kind: "failure"; readonly fault: Fault }
  | { readonly kind: "sweep"; readonly sweep: Sweep };

type ModelUpdate =
  OutputUpdate | { readonly kind: "report"; readonly markup: string; readonly files: Readonly<Record<string, string>> };

export interface Jobs {
  analyse: { input: Source; update: Analysis };
  emit: { input: Source; update: string };
  statements: { input: Source; update: OutputUpdate };
  call: { input: Source & CallRequest; update: CallUpdate };
  simulate: { input: Source & StudyRequest; update: ModelUpdate };
}

export type JobName = keyof Jobs;
export type Job<Name extends JobName> = (
  input: Jobs[Name]["input"],
  send: (update: Jobs[Name]["update"]) => void,
) => void;

export interface Order<Name extends JobName> {
  readonly job: Name;
  readonly input: Jobs[Name]["input"];
}

/** A job sends any number of updates, and then its end. */
export type Answer<Name extends JobName> =
  { readonly update: Jobs[Name]["update"] } | { readonly end: true; readonly fault?: Fault };
