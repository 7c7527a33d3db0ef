// The intermediate form. Names are resolved, every construct of the simulation is a call of the runtime, and what is
// left is arithmetic, control flow and points at which logic may be suspended.
import type { Sketch } from "./drawing.js";
import type * as runtime from "./runtime/index.js";
import type { TableSource } from "./runtime/kernel/tables.js";
import type { ModelDefinition } from "./runtime/run/definition.js";
import type { Place } from "./syntax/token.js";

export type Helper = keyof typeof runtime;

/** Anything that generated code has to name. Slots are told apart by identity; the stem is only for the reader. */
export interface Slot {
  readonly stem: string;
}

export type Operator = "+" | "-" | "*" | "/" | "===" | "!==" | "<" | "<=" | ">" | ">=" | "&&" | "||";

export type Expression =
  | { readonly kind: "literal"; readonly value: number | string | boolean }
  /** `value` is the one it has at compile time, and serves only for checks. */
  | { readonly kind: "parameter"; readonly index: number; readonly value: number }
  | { readonly kind: "slot"; readonly slot: Slot }
  | { readonly kind: "task" | "sim" }
  | { readonly kind: "site"; readonly place: Place }
  | { readonly kind: "property"; readonly object: Expression; readonly name: "value" | "name" }
  | { readonly kind: "unary"; readonly operator: "-" | "!"; readonly operand: Expression }
  /** Comparisons and logic give 1 or 0. */
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "helper"; readonly name: Helper; readonly args: readonly Expression[] }
  /** A function of the runtime, as a value. */
  | { readonly kind: "reference"; readonly name: Helper }
  /** A true or false of the runtime, as a test. Any other test is a number, and true unless it is 0. */
  | { readonly kind: "flag"; readonly value: Expression }
  /** A call of a logic section. */
  | { readonly kind: "logic"; readonly logic: Slot }
  | { readonly kind: "subroutine"; readonly callee: Slot; readonly args: readonly Expression[]; readonly place: Place }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "record"; readonly fields: Readonly<Record<string, Expression | undefined>> }
  /** A function of a task, for a field of a table. */
  | { readonly kind: "field"; readonly value: Expression }
  /** A function of nothing, for a value that the runtime wants later in the same statement. */
  | { readonly kind: "deferred"; readonly value: Expression };

/** How a call of the runtime suspends logic: always, if it returns true, or by returning steps to run. */
export type Suspension = "always" | "ifTrue" | "steps";

export type Statement = { readonly place?: Place } & (
  | { readonly kind: "evaluate"; readonly value: Expression }
  | { readonly kind: "define" | "assign"; readonly slot: Slot; readonly value: Expression }
  /** Steps may return true, and then `onTrue` runs. It holds no control flow but a jump. */
  | { readonly kind: "suspend"; readonly call: Expression; readonly how: Suspension; readonly onTrue?: Body }
  /** A typed subroutine called as a statement by another, which is a wait for some callers only. */
  | { readonly kind: "waitOnResult"; readonly value: Expression; readonly site: Expression }
  | { readonly kind: "if"; readonly test: Expression; readonly consequent: Body; readonly alternate: Body }
  /** `exit` names what a `leave` jumps past. A loop without a test runs until it is left. */
  | { readonly kind: "loop"; readonly test: Expression | undefined; readonly body: Body; readonly exit: Slot }
  | { readonly kind: "block"; readonly body: Body; readonly exit: Slot }
  | { readonly kind: "leave" | "label" | "goto"; readonly target: Slot }
  | { readonly kind: "return"; readonly value: Expression | undefined }
);

export type Body = readonly Statement[];

/** A logic section or a subroutine. */
export interface Routine {
  readonly slot: Slot;
  /** Undefined for a logic section. */
  readonly parameters: readonly Slot[] | undefined;
  readonly locals: readonly Slot[];
  /** These hold a value within one statement. */
  readonly temporaries: readonly Slot[];
  readonly body: Body;
  readonly place: Place;
}

/** What an entity does from the start of a process record, or of a routing line, until the start of the next. */
export interface Journey {
  /** The record or the line. */
  readonly owner: Slot;
  /** Logic sections, and the operations around them. The last returns what the runtime's last step does. */
  readonly parts: readonly (Routine | Body)[];
  readonly place: Place;
}

/** A table whose cells may hold expressions. `number` counts the declarations that read a table, from 0. */
export interface FormulaTable {
  readonly number: number;
  readonly source: TableSource;
}

export interface Model {
  readonly header: Omit<ModelDefinition, "sites" | "build">;
  readonly routines: readonly Routine[];
  readonly journeys: readonly Journey[];
  /** The slots of the routines that can wait. */
  readonly resumable: ReadonlySet<Slot>;
  /** Statements that do nothing but call one of these are left out. */
  readonly needless: ReadonlySet<Helper>;
  /** Fills the simulation's tables. */
  readonly tables: Body;
  readonly outline: Expression;
  readonly formulaTables: readonly FormulaTable[];
  /** For drawings. No code is generated from it. */
  readonly sketch: Sketch;
}

export const task: Expression = { kind: "task" };
export const sim: Expression = { kind: "sim" };

export function literal(value: number | string | boolean): Expression {
  return { kind: "literal", value };
}

export function read(slot: Slot): Expression {
  return { kind: "slot", slot };
}

export function site(place: Place): Expression {
  return { kind: "site", place };
}

export function helper(name: Helper, ...args: readonly Expression[]): Expression {
  return { kind: "helper", name, args };
}

export function reference(name: Helper): Expression {
  return { kind: "reference", name };
}

export function field(value: Expression): Expression {
  return { kind: "field", value };
}

export function deferred(value: Expression): Expression {
  return { kind: "deferred", value };
}

export function binary(operator: Operator, left: Expression, right: Expression): Expression {
  return { kind: "binary", operator, left, right };
}

export function not(operand: Expression): Expression {
  return { kind: "unary", operator: "!", operand };
}

export function list(items: readonly Expression[]): Expression {
  return { kind: "list", items };
}

export function record(fields: Readonly<Record<string, Expression | undefined>>): Expression {
  return { kind: "record", fields };
}

export function evaluate(value: Expression): Statement {
  return { kind: "evaluate", value };
}

export function perform(name: Helper, ...args: readonly Expression[]): Statement {
  return evaluate(helper(name, ...args));
}

export function define(slot: Slot, value: Expression): Statement {
  return { kind: "define", slot, value };
}

export function suspend(how: Suspension, call: Expression): Extract<Statement, { kind: "suspend" }> {
  return { kind: "suspend", call, how };
}

/** Ends a journey's turn with a step of the runtime, which is given the task. */
export function finish(name: Helper, ...args: readonly Expression[]): Statement {
  return { kind: "return", value: helper(name, task, ...args) };
}

export function when(test: Expression, consequent: Body, alternate: Body = []): Statement {
  return { kind: "if", test, consequent, alternate };
}
