// The rows of a sweep, as numbers.
import type { CompiledMacro } from "../../macro/interface.js";
import { streamOf, tryMapTable } from "../../macro/live-macro.js";
import { atElement, isMacroError } from "../../macro/runtime/batch.js";
import type { MacroError } from "../../macro/runtime/faults.js";
import type { Table } from "../../macro/runtime/sequences.js";

/** The stop and the arguments. A `Float64Array` has a value for each row; a plain array is a list. */
export type Call = readonly (number | readonly number[] | Float64Array)[];

type MapArguments = Parameters<CompiledMacro["map"]>;
type CallArguments = Parameters<CompiledMacro>;

export interface Computed<Values> {
  /** Unless it keeps going, only those before the first error. */
  readonly values: Values;
  readonly errors: readonly MacroError[];
}

/** The results and then, with `showsVariables`, the final values of each variable. */
export function computeResults(
  macro: CompiledMacro,
  call: Call,
  { keepsGoing, showsVariables }: { keepsGoing: boolean; showsVariables: boolean },
): Computed<Float64Array[]> {
  const columnsOf = ({ state, variables }: Table) => [state, ...Object.values(variables)];
  if (keepsGoing && showsVariables) {
    const outcome = tryMapTable(macro, ...(call as MapArguments));
    return { values: columnsOf(outcome), errors: outcome.errors };
  }
  if (keepsGoing) {
    const { results, errors } = macro.tryMap(...(call as MapArguments));
    return { values: [results], errors };
  }
  const map = (rows: Call): Float64Array[] =>
    showsVariables ? columnsOf(macro.mapTable(...(rows as MapArguments))) : [macro.map(...(rows as MapArguments))];
  try {
    return { values: map(call), errors: [] };
  } catch (error) {
    if (!isMacroError(error) || error.element === undefined) throw error;
    const before = call.map((input) => (input instanceof Float64Array ? input.subarray(0, error.element) : input));
    return { values: error.element > 0 ? map(before) : [new Float64Array()], errors: [error] };
  }
}

/** The end of a run. */
export interface Tail {
  /** The number of the iteration that gave the first state. */
  readonly first: number;
  readonly states: Float64Array;
}

/** A row that fails has no tail. */
export function computeTails(
  macro: CompiledMacro,
  call: Call,
  { length, last, keepsGoing }: { length: number; last: number; keepsGoing: boolean },
): Computed<(Tail | undefined)[]> {
  const values: (Tail | undefined)[] = [];
  const errors: MacroError[] = [];
  for (let row = 0; row < length; row++) {
    const args = call.map((input) => (input instanceof Float64Array ? input[row] : input));
    try {
      values.push(tailOf(macro, args as CallArguments, last));
    } catch (error) {
      if (!isMacroError(error)) throw error;
      errors.push(atElement(error, row));
      if (!keepsGoing) break;
      values.push(undefined);
    }
  }
  return { values, errors };
}

/** A whole sequence is quicker than a stream, but takes memory. */
const longestHeld = 2 ** 22;

function tailOf(macro: CompiledMacro, args: CallArguments, last: number): Tail {
  const [stop] = args;
  if (stop >= 1 && stop <= longestHeld) {
    const all = macro.sequence(...args);
    return { first: Math.max(0, all.length - last) + 1, states: all.slice(-last) };
  }
  const ring: number[] = [];
  let count = 0;
  for (const [state] of streamOf(macro)(...args)) ring[count++ % last] = state as number;
  const skipped = count - ring.length;
  return { first: skipped + 1, states: Float64Array.from(ring, (_, at) => ring[(skipped + at) % last] as number) };
}
