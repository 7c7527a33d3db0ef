// One task of a sweep, from its first argument to its last byte. Printing a number costs as much as hundreds of
// iterations, so it is shared out with the rest.
import { macroFrom } from "../../macro/compile.js";
import type { MacroError } from "../../macro/runtime/faults.js";
import { takeHugeDividend } from "../../macro/runtime/functions.js";
import { packFault } from "../../parallel/protocol.js";
import { formatNumber } from "../../source/wording.js";
import { RowEncoder } from "../row-encoder.js";
import { looksExactButIsNot } from "../values.js";
import { type Call, type Computed, computeResults, computeTails } from "./compute.js";
import { columnsOf } from "./grid.js";
import { gridOf, type SweepAnswer, type SweepBrief, type SweepTask, varies } from "./protocol.js";

/** The lines of output, of which a row has one or, with `last`, several. */
interface Lines {
  readonly values: Float64Array;
  readonly variables?: readonly Float64Array[];
  /** The row of each line, if that is not its own index. */
  readonly rows?: Float64Array;
  /** 0 for a row that failed. */
  readonly iterations?: Float64Array;
}

export function prepareSweep(brief: SweepBrief): (task: SweepTask) => SweepAnswer {
  const { recipe, inputs, last, keepsGoing, showsVariables, layout, collects } = brief;
  const macro = macroFrom(recipe);
  const encoder = layout && new RowEncoder(layout);

  return ({ start, length, rowNumbers, kept = [], unread, columns = columnsOf(gridOf(inputs), start, length) }) => {
    const unplaced = [...columns];
    const call: Call = inputs.map((input) => ("value" in input ? input.value : (unplaced.shift() as Float64Array)));
    const shown = call
      .filter((_, place) => inputs[place]?.isShown)
      .map((input) => (input instanceof Float64Array ? input : new Float64Array(length).fill(input as number)));
    if (unread) {
      const given = [
        ...kept,
        ...shown.map((column) => Array.from(column, (value) => (Number.isNaN(value) ? undefined : value))),
      ];
      const empty = new Array<undefined>(length).fill(undefined);
      const text = encoder?.encode(layout?.headings.map((_, index) => given[index] ?? empty) ?? [], length);
      return { length, text, faults: [], unread, isInexact: false };
    }

    const { values: lines, errors } =
      last === undefined
        ? resultLines(macro, call, { keepsGoing, showsVariables })
        : tailLines(macro, call, { length, last, keepsGoing });

    const describe = (row: number): string => {
      const values = shown.map((column) => formatNumber(column[row] as number)).join(",");
      return `row ${rowNumbers?.[row] ?? start + row + 1}${values && `: ${values}`}`;
    };
    const along = call[inputs.findIndex(varies)] as Float64Array;
    return {
      length,
      text: encoder && encode(encoder, kept, shown, lines, errors),
      x: collects === "points" ? byLine(along, lines) : undefined,
      y: collects === "nothing" ? undefined : lines.values,
      faults: errors.map((error) => packFault(error, 0, describe)),
      hasHugeDividend: takeHugeDividend(),
      isInexact:
        encoder !== undefined &&
        [lines.values, ...(lines.variables ?? [])].some((column) => column.some(looksExactButIsNot)),
    };
  };
}

function resultLines(...args: Parameters<typeof computeResults>): Computed<Lines> {
  const {
    values: [values, ...variables],
    errors,
  } = computeResults(...args);
  return { values: { values: values as Float64Array, variables }, errors };
}

function tailLines(...args: Parameters<typeof computeTails>): Computed<Lines> {
  const { values: tails, errors } = computeTails(...args);
  const failed = { first: 0, states: Float64Array.of(Number.NaN) };
  const count = tails.reduce((sum, { states } = failed) => sum + states.length, 0);
  const lines = { values: new Float64Array(count), rows: new Float64Array(count), iterations: new Float64Array(count) };
  let line = 0;
  for (const [row, { first, states } = failed] of tails.entries()) {
    lines.values.set(states, line);
    lines.rows.fill(row, line, line + states.length);
    for (let index = 0; index < states.length; index++) lines.iterations[line++] = first + index;
  }
  return { values: lines, errors };
}

function byLine(column: Float64Array, { rows }: Lines): Float64Array {
  return rows?.map((row) => column[row] as number) ?? column;
}

function encode(
  encoder: RowEncoder,
  kept: readonly (readonly string[])[],
  shown: readonly Float64Array[],
  lines: Lines,
  errors: readonly MacroError[],
): Uint8Array {
  const { values, variables = [], rows, iterations } = lines;
  const given = [
    ...kept.map((column) => (rows ? Array.from(rows, (row) => column[row]) : column)),
    ...shown.map((column) => byLine(column, lines)),
  ];
  const columns = [...given, ...(iterations ? [iterations] : []), values, ...variables];
  if (errors.length === 0) return encoder.encode(columns, values.length);
  const failed = iterations
    ? [...iterations.keys()].filter((line) => iterations[line] === 0)
    : errors.map(({ element = 0 }) => element);
  return encoder.encode(columns, values.length, { rows: new Set(failed), firstColumn: given.length });
}
