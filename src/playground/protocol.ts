// What the page asks of a worker, and what it hears back. Every answer is of bounded size.
import type { Show } from "../animation/film.js";
import type { Diagnostic, TraceRow } from "../index.js";
import type { Extent } from "../plot/scale.js";
import type { LanguageName } from "../service/document.js";
import type { Position } from "../source/source-file.js";

export interface Source {
  readonly language: LanguageName;
  readonly name: string;
  readonly text: string;
}

/** A link gives the same numbers in every browser, and so does a module that is downloaded. */
export const math = "portable";

/** Listed in docs/guides/playground.md. */
export const limits = {
  traceRowsPerPage: 250,
  outputLines: 2000,
  outputLineLength: 2000,
  codeLength: 1_000_000,
  sweepPoints: 20_000,
  heatCells: 1_000_000,
  /** For each point of a heat map that runs to a precision. */
  heatIterations: 10_000,
  orbitColumns: 1500,
  orbitIterations: 1_000_000,
  orbitStates: 2000,
  phasePoints: 200_000,
  replications: 1000,
  /** In all the messages of a model's run, which its result holds whether or not they are shown. */
  outputCharacters: 20_000_000,
  /** 256 MiB. */
  arrayLength: 2 ** 25,
} as const;

/** The texts are those of the file's first call of the macro. */
export interface MacroOutline {
  readonly name: string;
  readonly stop: string;
  /** One without a name is called `$n`. */
  readonly parameters: readonly { readonly name: string; readonly isList: boolean; readonly text: string }[];
  readonly variables: readonly string[];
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
export interface CallFields {
  readonly macro: string;
  readonly stop: string;
  readonly args: readonly string[];
}

export interface CallRequest extends CallFields {
  readonly tracePage: number;
  readonly plottedIterations: number;
  readonly sweep: SweepRequest | undefined;
}

export interface RangeFields {
  readonly from: string;
  readonly to: string;
}

export interface SweptFields extends RangeFields {
  /** The 2 of `$2`. */
  readonly position: number;
}

export interface SweepRequest extends SweptFields {
  readonly points: string;
}

interface HeatRequest extends CallFields {
  readonly x: SweptFields;
  readonly y: SweptFields;
  readonly columns: number;
  readonly rows: number;
}

/** A variable's name, `$0` for the state, `&0` for the state before it, or `@0` for the iteration. */
export type Quantity = string;

interface OrbitRequest extends CallFields {
  readonly swept: SweptFields;
  readonly columns: number;
  readonly quantity: Quantity;
  readonly iterations: string;
  readonly last: string;
}

interface PhaseRequest extends CallFields {
  readonly x: Quantity;
  readonly y: Quantity;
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
  /** Set if they are the values of this variable, since the state stays 0. */
  readonly variable: string | undefined;
  readonly isRecursion: boolean;
  readonly isWhole: boolean;
}

/** So far. */
export interface Failures {
  readonly failures: number;
  readonly firstFailure: string | undefined;
}

export interface Sweep extends Failures {
  /** Of the argument. */
  readonly name: string;
  readonly inputs: Float64Array;
  /** As far as the sweep has come. A point that failed is NaN. */
  readonly results: readonly number[];
}

export interface Grid {
  readonly x: Extent;
  readonly y: Extent;
  readonly columns: number;
  readonly rows: number;
}

/** The next cells of a grid, in rows from the top. A finer grid follows each but the finest. */
export interface HeatBand extends Failures {
  readonly grid: Grid;
  readonly start: number;
  readonly values: Float64Array;
  readonly isFinest: boolean;
}

/** The next points of an orbit diagram. */
export interface OrbitPart extends Failures {
  readonly extent: Extent;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** How much is done, from 0 to 1. */
  readonly share: number;
}

/** The first points of `total`. */
export interface Path {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly total: number;
}

export type OutputUpdate =
  | { readonly kind: "line"; readonly text: string; readonly label?: string }
  | { readonly kind: "note"; readonly text: string };

export type CallUpdate =
  | { readonly kind: "page-start"; readonly variables: readonly string[] }
  | { readonly kind: "row"; readonly row: TraceRow }
  | { readonly kind: "variables"; readonly values: readonly number[] }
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
  heat: { input: Source & HeatRequest; update: HeatBand };
  orbit: { input: Source & OrbitRequest; update: OrbitPart };
  phase: { input: Source & PhaseRequest; update: Path };
  /** The worker starts its threads from `workerCode`, since under `file:` it may not use its own address. */
  simulate: { input: Source & StudyRequest & { readonly workerCode: string }; update: ModelUpdate };
  /** `from` is the time at which the film begins, as typed. */
  animate: { input: Source & StudyRequest & { readonly from: string }; update: Show };
}

export type JobName = keyof Jobs;
export type Job<Name extends JobName> = (
  input: Jobs[Name]["input"],
  send: (update: Jobs[Name]["update"]) => void,
) => void | Promise<void>;

export interface Order<Name extends JobName> {
  readonly job: Name;
  readonly input: Jobs[Name]["input"];
}

/** A job sends any number of updates, and then its end. */
export type Answer<Name extends JobName> =
  { readonly update: Jobs[Name]["update"] } | { readonly end: true; readonly fault?: Fault };
