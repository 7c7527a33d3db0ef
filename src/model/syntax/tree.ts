// The syntax tree of a model, after its macros are expanded.
import type { AdmitRule, Discipline, PickRule, ServeRule } from "../runtime/flow/decisions.js";
import type { Fallback, Rule } from "../runtime/flow/records.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { DeclaredFile } from "../runtime/run/definition.js";
import type { Place } from "./token.js";

type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; span: Place } & Fields>;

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
  | Node<"unary", { operator: "-" | "not"; operand: Expression }>
  | Node<"binary", { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<"join", { parts: readonly Expression[] }>;

/** One amount with an optional unit, or two or three in the colon form, where a part may be empty. */
export interface Time {
  readonly parts: readonly (Expression | undefined)[];
  readonly unit: TimeUnit | undefined;
  readonly span: Place;
}

export type ResourceTerm = Node<
  "term",
  { quantity: Expression | undefined; resource: Expression; priority: Expression | undefined; time: Time | undefined }
>;
export type ResourceList = ResourceTerm | Node<"and" | "or", { items: readonly ResourceList[] }>;

export type Statement =
  | Node<"block", { body: readonly Statement[] }>
  | Node<"if", { test: Expression; consequent: Statement; alternate: Statement | undefined }>
  | Node<"while" | "doWhile" | "doUntil", { test: Expression; body: Statement }>
  | Node<"label" | "goto", { name: Name }>
  | Node<"break" | "breakblk">
  | Node<"return", { value: Expression | undefined }>
  | Node<"declare", { type: NumberType; locals: readonly { name: Name; value: Expression | undefined }[] }>
  | Node<"assign", { target: Reference; value: Expression }>
  | Node<"increment", { target: Reference; operator: "+" | "-"; amount: Expression | undefined }>
  /** A call, or a time that stands alone. It is clear if it begins a line, an arm or a block. */
  | Node<"bare", { time: Time; isClear: boolean }>
  | Node<"activate", { call: Call }>
  | EntityStatement
  | AssemblyStatement
  | ModelStatement
  | HostStatement;

export type EntityStatement =
  | Node<"wait" | "moveFor", { time: Time }>
  | Node<"waitUntil", { test: Expression }>
  | Node<"get" | "jointlyGet" | "use", { resources: ResourceList }>
  | Node<"free", { items: readonly ResourceTerm[] | "all" }>
  | Node<"route", { block: Expression }>
  | Node<"moveWith", { choices: readonly ResourceTerm[]; time: Time | undefined; frees: boolean }>;

/** A `type` is an entity's name or ENT(), and a `location` a location's name or LOC(). */
export type AssemblyStatement =
  | Node<"create", { count: Expression; type: Expression | undefined; takes: readonly ResourceTerm[] | "all" }>
  | Node<"order", { count: Expression; type: Expression; location: Expression | undefined }>
  | Node<"send", { count: Expression; type: Expression; location: Expression; priority: Expression | undefined }>
  | Node<"split", { count: Expression; type: Expression }>
  | Node<"combine" | "group", { count: Expression; type: Expression | undefined }>
  | Node<"ungroup", { isLifo: boolean }>
  | Node<"join", { count: Expression; type: Expression; priority: Expression | undefined }>
  | Node<
      "load",
      {
        count: Expression;
        isPermanent: boolean;
        test: Expression | undefined;
        limit: Time | undefined;
        priority: Expression | undefined;
      }
    >
  | Node<"unload", { count: Expression; test: Expression | undefined }>
  | Node<"accum", { count: Expression }>
  | Node<"match", { attribute: Name }>
  | Node<"rename", { type: Expression }>;

/** Statements that act on the model as a whole. */
export type ModelStatement =
  | Node<"down", { name: Name; priority: Expression | undefined }>
  | Node<"endWarmup" | "resetStats">
  | Node<"report", { resets: boolean; title: Expression | undefined }>
  | Node<"maparr", { array: Name; first: Name | undefined }>
  | Node<"assignVariable", { target: Call; value: Expression }>;

export type HostStatement =
  | Node<"display" | "pause" | "stop" | "trace", { text: Expression | undefined }>
  | Node<
      "prompt",
      { text: Expression; target: Reference; choices: readonly { label: Expression; value: Expression }[] }
    >
  | Node<"write" | "writeline" | "xwrite", { file: Name; value: Expression; digits: readonly Expression[] }>
  | Node<"read", { file: Name; target: Reference }>
  | Node<"reset" | "close", { file: Name }>
  | Node<"log", { label: string; since: Expression }>
  | Node<"animation", { argument: Expression | undefined }>;

export type Logic = readonly Statement[];

export interface RoutingLine {
  /** None for ALL. */
  readonly output: Name | undefined;
  /** None for EXIT. */
  readonly destination: Expression | undefined;
  readonly priority: Expression | undefined;
  readonly rule: Node<Rule | Fallback | "dep", { test?: Expression }> | undefined;
  readonly move: Logic | undefined;
  readonly span: Place;
}

export interface RoutingBlock {
  readonly number: number;
  readonly quantity: Expression | undefined;
  readonly isNew: boolean;
  readonly lines: readonly RoutingLine[];
  readonly span: Place;
}

type SubroutineDeclaration = Node<
  "subroutine",
  { name: Name; parameters: readonly { type: NumberType; name: Name }[]; returns: NumberType | undefined; body: Logic }
>;

export type ArrivalDeclaration = Node<
  "arrival",
  {
    entity: Name;
    location: Name;
    quantity?: Expression;
    first?: Time;
    occurrences?: Expression;
    every?: Time;
    body?: Logic;
  }
>;

export type ProcessDeclaration = Node<
  "process" | "preemption",
  { entity: Name | undefined; location: Name | undefined; body: Logic; blocks: readonly RoutingBlock[] }
>;

export type DowntimeDeclaration = Node<
  "downtime",
  {
    target: Name;
    every?: Time;
    usage?: Time;
    entries?: Expression;
    setup?: Name | "all";
    after?: Name | "all";
    called?: Name;
    /** For an entry downtime, a count. */
    first?: Time;
    priority?: Expression;
    scheduled?: true;
    body: Logic;
  }
>;

/** A decision rule. `highest` and `lowest` have an attribute. */
export interface Decision<Choice> {
  readonly choice: Choice;
  readonly attribute: Name | undefined;
}

/** A row of a user distribution or a table function. */
export type Point = readonly [Expression, Expression];

type CellType = NumberType | "string" | "expression";

export type ElementDeclaration =
  | Node<"entity", { name: Name }>
  | Node<
      "location",
      {
        name: Name;
        capacity?: Expression;
        units?: Expression;
        admit?: Decision<AdmitRule>;
        queue?: Decision<Discipline>;
        pick?: Decision<PickRule>;
      }
    >
  | Node<"resource", { name: Name; units?: Expression; serve?: Decision<ServeRule> }>
  | Node<"variable", { name: Name; type: NumberType; initial: Expression | undefined }>
  | Node<"attribute", { name: Name; type: NumberType; owner: "entity" | "location" }>
  | Node<"array", { name: Name; type: CellType; sizes: readonly Expression[]; values: readonly Expression[] }>
  | Node<"distribution", { name: Name; isContinuous: boolean; isCumulative: boolean; points: readonly Point[] }>
  | Node<"table", { name: Name; points: readonly Point[] }>
  /** The name that a called downtime introduces. */
  | Node<"called downtime", { name: Name }>
  | Node<"file", { name: Name } & DeclaredFile>
  | SubroutineDeclaration;

export type Declaration =
  | ElementDeclaration
  | Node<"time_unit", { unit: TimeUnit }>
  | Node<"run" | "warmup", { time: Time }>
  | Node<"stream", { number: Expression; seed: Expression }>
  | Node<"initialization" | "termination", { body: Logic }>
  | ArrivalDeclaration
  | ProcessDeclaration
  | DowntimeDeclaration;
