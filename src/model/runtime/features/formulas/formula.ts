// Arithmetic over the figures of a replication. A formula is plain data, so a precompiled model needs no parser for it.
import { exp, log, pow } from "../../../../math/index.js";

/**
 * The way to a figure. A number stands for a `*`, and counts them from 0: `periods.*.logs.*.sum` is
 * `["periods", 0, "logs", 1, "sum"]`.
 */
export type Path = readonly (string | number)[];

export type Leaf = { readonly value: number } | { readonly path: Path };

export type Formula<Own extends Leaf = Leaf> =
  | Own
  | { readonly operator: Operator; readonly operands: readonly Formula<Own>[] }
  /** An operand that gives a value for each way to fill in the stars of `each`, which ends in one. */
  | { readonly each: Path; readonly term: Formula<Own> };

/** Where a formula gets its figures. `keys` fill in the stars of a path. */
export interface FigureSource {
  /** NaN if it has no value. */
  valueAt(path: Path, keys: readonly string[]): number;
  /** Every way to fill in the stars. */
  keysOf(path: Path): string[][];
}

/** Numbers that are this close, relatively, are equal on paper. */
const tolerance = 1e-12;

/** 0 where only rounding is left, as in `1 - 0.9 - 0.1`. Whole numbers have none. */
export function difference(left: number, right: number): number {
  const gap = left - right;
  const areWhole = Number.isSafeInteger(left) && Number.isSafeInteger(right);
  return !areWhole && Math.abs(gap) < tolerance * Math.min(Math.abs(left), Math.abs(right)) ? 0 : gap;
}

type Pair = readonly [number, number];
type Single = readonly [number];
type Many = readonly number[];

function added(values: Many): number {
  return values.reduce((sum, value) => difference(sum, -value), 0);
}

const operations = {
  "+": ([left, right]: Pair) => difference(left, -right),
  "-": ([left, right]: Pair) => difference(left, right),
  "*": ([left, right]: Pair) => left * right,
  "/": ([left, right]: Pair) => left / right,
  "^": ([left, right]: Pair) => pow(left, right),
  negate: ([value]: Single) => -value,
  abs: ([value]: Single) => Math.abs(value),
  exp: ([value]: Single) => exp(value),
  ln: ([value]: Single) => log(value),
  sqrt: ([value]: Single) => Math.sqrt(value),
  sum: added,
  mean: (values: Many) => added(values) / values.length,
  min: (values: Many) => values.reduce((least, value) => Math.min(least, value), values[0] ?? Number.NaN),
  max: (values: Many) => values.reduce((most, value) => Math.max(most, value), values[0] ?? Number.NaN),
};

export type Operator = keyof typeof operations;

export function evaluateFormula(formula: Formula, source: FigureSource, keys: readonly string[] = []): number {
  const valuesOf = (part: Formula): number | number[] => {
    if ("value" in part) return part.value;
    if ("path" in part) return source.valueAt(part.path, keys);
    if ("operator" in part) return operations[part.operator](part.operands.flatMap(valuesOf) as never);
    return source
      .keysOf(part.each)
      .map((own) => evaluateFormula(part.term, source, own))
      .filter(Number.isFinite);
  };
  return valuesOf(formula) as number;
}
