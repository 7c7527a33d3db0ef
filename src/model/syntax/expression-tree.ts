// The names, expressions, times and formulas of the syntax tree. `tree.ts` has the rest, and exports these too.
import type { Path } from "../runtime/features/formulas/formula.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { Place } from "./token.js";

export type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; span: Place } & Fields>;

export interface Name {
  /** As written, and folded for comparison. */
  readonly text: string;
  readonly key: string;
  readonly span: Place;
  /** The 2 of `Mill.2`. */
  readonly unit?: number;
}

export type NumberType = "integer" | "real";
type ArithmeticOperator = "+" | "-" | "*" | "/" | "mod" | "**";
type ComparisonOperator = "=" | "<>" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | "and" | "or";

export type Reference = Node<"name", { name: Name }> | Node<"cell", { name: Name; subscripts: readonly Expression[] }>;
export type Call = Node<"call", { name: Name; args: readonly Expression[] }>;

export type Expression =
  | Node<"number", { value: number; parameter: number | undefined }>
  | Node<"infinite">
  | Node<"invalid">
  | Node<"string", { value: string }>
  | Reference
  | Call
  /** `Floor.B` */
  | Node<"nodeIndex", { network: Name; node: Name }>
  | Node<"unary", { operator: "-" | "not"; operand: Expression }>
  | Node<"binary", { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<"join", { parts: readonly Expression[] }>;

/** One amount with an optional unit, or two or three in the colon form, where a part may be empty. */
export interface Time {
  readonly parts: readonly (Expression | undefined)[];
  readonly unit: TimeUnit | undefined;
  readonly span: Place;
}

/** In the formula of a measure. `names` has each key of the path as it is written. */
export type FormulaLeaf =
  Extract<Expression, { kind: "number" }> | Node<"figure", { path: Path; names: readonly Name[] }>;
