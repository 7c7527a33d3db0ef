import type { Expression, Name, Node, Quoted, Time } from "./expressions.js";
import type { Formulas } from "./sheets.js";

export interface CycleRow {
  /** The end of the interval, from the start of the cycle. */
  readonly end: Time;
  readonly amount: Expression;
}

/** It has at least one row. */
export type CycleDeclaration = Node<
  "cycle",
  { name: Name; measure: "percent" | "quantity" | "poisson"; isCumulative: boolean; rows: readonly CycleRow[] }
>;

/** Of an arrival. It has no `stream` without a `cycle`. */
export interface CycleClauses {
  readonly cycle?: Name;
  readonly stream?: Expression;
}

export type ArrivalFileDeclaration = Node<"arrival file", { name: Name; path: Quoted } & Formulas>;
