// What the page asks of a worker, and what it hears back. Every answer is of bounded size.
import type { Show } from "../animation/film.js";
import type { Diagnostic, TraceRow } from "../index.js";
import type { Job as AnyJob, Fault } from "../pages/orders.js";
import type { Extent } from "../plot/scale.js";
import type { LanguageName } from "../service/document.js";

export type { Fault };

export interface Source {
  readonly language: LanguageName;
  readonly name: string;
  readonly text: string;
}

/** What `mexec playground FILE` serves as data.json: the files that its model reads, as they are now. */
export interface ServedData {
  /** Stands for the model's path, and is absent for a macro file. */
  readonly home: string | undefined;
  readonly files: readonly {
    readonly path: string;
    readonly savedAt?: number;
    readonly size?: number;
    /** Why it is not served. */
    readonly problem?: string;
  }[];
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
  /** Until a full sweep is asked for, its points share so many iterations, but each has at least `heatIterations`. */
  sweepIterations: 40_000_000,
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
  dataFileBytes: 100_000_000,
  /** A link that its data files would make longer goes without them. */
  linkLength: 500_000,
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
  /** The paths of the files that a model reads. */
  readonly paths: readonly string[];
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
  /** Whether the user has asked for every point, however long it takes. */
  readonly isInFull: boolean;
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
  /** By the paths that the model names. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** As typed. `from` is the time at which the film begins. */
export interface FilmRequest {
  readonly replication: string;
  readonly from: string;
}

/** In place of a scenario's name: compare them all. */
export const allScenarios = "*";

/** One replication of a study. */
export interface Run {
  readonly replication: number;
  /** Set in a comparison. */
  readonly scenario: string | undefined;
}

export interface RunWarning {
  readonly text: string;
  /** Where it can be watched. */
  readonly run?: Run | undefined;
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
  /** How many points were given up after `budget` iterations. They are NaN too, and no failures. */
  readonly unfinished: number;
  readonly budget: number | undefined;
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

export interface Report {
  readonly markup: string;
  /** What the run has written, by path. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  readonly warnings: readonly RunWarning[];
}

type ModelUpdate =
  OutputUpdate | { readonly kind: "failed"; readonly run: Run } | ({ readonly kind: "report" } & Report);

export interface Jobs {
  analyse: { input: Source; update: Analysis };
  emit: { input: Source; update: string };
  statements: { input: Source; update: OutputUpdate };
  call: { input: Source & CallRequest; update: CallUpdate };
  heat: { input: Source & HeatRequest; update: HeatBand };
  orbit: { input: Source & OrbitRequest; update: OrbitPart };
  phase: { input: Source & PhaseRequest; update: Path };
  simulate: { input: Source & StudyRequest & { readonly workerCode: string }; update: ModelUpdate };
  animate: { input: Source & StudyRequest & FilmRequest; update: Show };
}

export type JobName = keyof Jobs;
export type Job<Name extends JobName> = AnyJob<Jobs, Name>;
