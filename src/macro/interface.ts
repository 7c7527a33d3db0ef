import type { Diagnostic } from "../source/diagnostic.js";
import type { MapOutcome } from "./runtime/batch.js";
import type { RunOptions } from "./runtime/script.js";
import type { Table } from "./runtime/sequences.js";

/** One clause that ran. */
export interface TraceRow {
  /** The iteration, or the level of a recursion, from 1. A loop's `last` has the number of the iteration before it. */
  readonly iteration: number;
  /** The clause's line in the file. */
  readonly line: number;
  readonly value: number;
  /** The state after the clause. */
  readonly state: number;
  /** `@0` */
  readonly up: number;
  /** `%0`. A run to a precision has none. */
  readonly down?: number;
}

type TypedArray = ArrayBufferView & ArrayLike<number>;
/** One number for all elements, or a number for each. */
type Column = number | readonly number[] | TypedArray;

/** A number or, for a parameter like `c[]`, a list. */
export type Argument = number | readonly number[] | TypedArray;

export interface MacroParameter {
  /** Undefined for a `$n` that the macro's head does not name. */
  readonly name: string | undefined;
  readonly isList: boolean;
}

/** A compiled macro. `stop` is a count of iterations or, between 0 and 1, a precision; `args` are `$1`, `$2`, ... */
export interface CompiledMacro {
  (stop: number, ...args: Argument[]): number;
  /** One for each argument that a call must pass. */
  readonly parameters: readonly MacroParameter[];
  /** The names that it declares with `var`, in order. */
  readonly variables: readonly string[];
  /** The state after each iteration. For a recursion, each level's result, innermost first. */
  sequence(stop: number, ...args: Argument[]): Float64Array;
  /** The `sequence`, with each variable beside it. */
  table(stop: number, ...args: Argument[]): Table;
  /** Runs the macro for each element of the arrays among `stop` and `args`, which must be of one length. All share a list. */
  map(stop: Column, ...args: Column[]): Float64Array;
  /** Like `map`, but fills and returns `results`, which must have a place for each element. It may be one of the arrays. */
  mapInto<Results extends Float64Array>(results: Results, stop: Column, ...args: Column[]): Results;
  /** Like `map`, but goes on after an element that fails. */
  tryMap(stop: Column, ...args: Column[]): MapOutcome;
  /** Like `map`, with each element's final variables beside its result. */
  mapTable(stop: Column, ...args: Column[]): Table;
  /** Runs the macro only as far as its rows are read. The generator returns the macro's result. */
  trace(stop: number, ...args: Argument[]): Generator<TraceRow, number, void>;
}

/** A function that a file defines, such as `area(r) = pi * r ^ 2`. */
export type CompiledFunction = (...args: Argument[]) => number;

/**
 * A compiled file. It is frozen, since the cache hands the same one to every caller.
 * `Names` are macros that it is known to have.
 */
export interface Program<Names extends string = never> {
  readonly macros: Readonly<Record<string, CompiledMacro> & Record<Names, CompiledMacro>>;
  readonly functions: Readonly<Record<string, CompiledFunction>>;
  /** Runs the file's statements, and returns its variables, other than lists. */
  run(options?: RunOptions): Record<string, number>;
  /** The generated JavaScript, without the helpers that it calls. */
  readonly code: string;
  readonly warnings: readonly Diagnostic[];
}
