// Names, expressions and times: what every other part of the tree is made of.
import type { TimeUnit } from "../../runtime/kernel/time.js";
import type { Place } from "../token.js";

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

/** Text in quotes, as written: a backslash begins no escape. */
export interface Quoted {
  readonly value: string;
  readonly span: Place;
}

/** A clause that is a word alone. It is given by the place of that word. */
export type Flag = Place;

/** A decision rule. `highest` and `lowest` have an attribute. */
export interface Decision<Choice> {
  readonly choice: Choice;
  readonly attribute: Name | undefined;
  readonly span: Place;
}
