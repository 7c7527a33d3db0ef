// The statements of the syntax tree. `tree.ts` has the declarations, and exports these too.
import type { Call, Expression, Name, Node, NumberType, Reference, Time } from "./expression-tree.js";

export type ResourceTerm = Node<
  "term",
  { quantity: Expression | undefined; resource: Expression; priority: Expression | undefined; time: Time | undefined }
>;
export type ResourceList = ResourceTerm | Node<"and" | "or", { items: readonly ResourceList[] }>;

/** Text that could not be read. It may have declared any of `names`, unless something else does. */
export type Invalid = Node<"invalid", { names: readonly Name[] }>;

export type Statement =
  | Invalid
  | Node<"block", { body: readonly Statement[] }>
  | Node<"if", { test: Expression; consequent: Statement; alternate: Statement | undefined }>
  | Node<"while" | "doWhile" | "doUntil", { test: Expression; body: Statement }>
  | Node<"label" | "goto", { name: Name }>
  | Node<"break" | "breakblk" | "debug">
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
  | HostStatement
  | ShiftStatement
  | TravelStatement
  | CostStatement;

export type EntityStatement =
  | Node<"wait" | "moveFor", { time: Time }>
  /** A `limit` is the time after IN, at which the statement gives up. USE has none. */
  | Node<"waitUntil", { test: Expression; limit: Time | undefined }>
  | Node<"get" | "jointlyGet" | "use", { resources: ResourceList; limit?: Time | undefined }>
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
  | Node<"display" | "pause" | "stop", { text: Expression | undefined }>
  | Node<"trace", { text: Expression | undefined; mode: "step" | "cont" | "off" | "close" }>
  | Node<"prompt", { text: Expression; target: Reference; choices: readonly Record<"label" | "value", Expression>[] }>
  | Node<"write" | "writeline" | "xwrite", { file: Name; value: Expression; digits: readonly Expression[] }>
  | Node<"read", { file: Name; target: Reference }>
  | Node<"reset" | "close", { file: Name }>
  | Node<"log", { label: string; since: Expression }>
  | Node<"observe", { label: Expression; value: Expression; at: Time | undefined }>
  | Node<"animation", { argument: Expression | undefined }>;

export type ShiftStatement = Node<"skip"> | Node<"priority", { value: Expression }>;

/** MOVE alone, along a queue or a conveyor; and MOVE ON. */
type TravelStatement = Node<"move"> | Node<"moveOn", { network: Name }>;

export type Logic = readonly Statement[];

export type CostStatement =
  | Node<"incEntCost" | "incLocCost", { amount: Expression }>
  | Node<"incResCost", { amount: Expression; resource: Expression | undefined }>
  | Node<"setRate", { resource: Expression; rate: Expression; unit: Expression | "all" }>;
