// The intermediate form. Names are resolved, every construct of the simulation is a call of the runtime, and what is
// left is arithmetic, control flow and points at which logic may be suspended.
//
// Each expression carries, for the type checker alone, the type that it has in the running model. `call` and `perform`
// take their signatures from the runtime's own, so `tsc` holds every call and record that generated code will make.
import type { Sketch } from "./drawing.js";
import type * as runtime from "./runtime/index.js";
import type { TableSource } from "./runtime/kernel/tables.js";
import type { Steps, Task } from "./runtime/kernel/task.js";
import type { Actor, Logic } from "./runtime/plant/actor.js";
import type { LocationUnit } from "./runtime/plant/location.js";
import type { Line, ProcessRecord } from "./runtime/plant/records.js";
import type { Simulation } from "./runtime/plant/simulation.js";
import type { ModelDefinition, Outline } from "./runtime/run/definition.js";
import type { Place } from "./syntax/token.js";

export type Runtime = Omit<typeof runtime, "unitAt"> & { unitAt: typeof runtime.unitAt<LocationUnit> };
export type Helper = keyof Runtime;

declare const valueType: unique symbol;

interface Typed<Type> {
  readonly [valueType]?: readonly [Type];
}

/** Anything that generated code has to name. Slots are told apart by identity; the stem is only for the reader. */
export interface Slot<Type = unknown> extends Typed<Type> {
  readonly kind: "slot";
  readonly stem: string;
}

export type Operator = "+" | "-" | "*" | "/" | "===" | "!==" | "<" | "<=" | ">" | ">=" | "&&" | "||";

export type Expression<Type = unknown> = Typed<Type> &
  (
    | { readonly kind: "literal"; readonly value: number | string | boolean }
    | { readonly kind: "parameter"; readonly index: number }
    | Slot<Type>
    | { readonly kind: "task" | "sim" }
    | { readonly kind: "site"; readonly place: Place }
    | { readonly kind: "property"; readonly object: Expression; readonly name: string }
    | { readonly kind: "unary"; readonly operator: "-" | "!"; readonly operand: Expression }
    /** Comparisons and logic give 1 or 0. */
    | { readonly kind: "binary"; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
    | { readonly kind: "helper"; readonly name: Helper; readonly args: readonly Expression[] }
    /** An export of the runtime, as a value. */
    | { readonly kind: "reference"; readonly name: Helper }
    /** A true or false of the runtime, as a test. Any other test is a number, and true unless it is 0. */
    | { readonly kind: "flag"; readonly value: Expression }
    /** A call of a logic section. */
    | { readonly kind: "logic"; readonly logic: Slot }
    | {
        readonly kind: "subroutine";
        readonly callee: Slot;
        readonly args: readonly Expression[];
        readonly place: Place;
      }
    | { readonly kind: "list"; readonly items: readonly Expression[] }
    | { readonly kind: "record"; readonly fields: readonly (readonly [string, Expression])[] }
    /** A function of a task, for a field of a table. */
    | { readonly kind: "field"; readonly value: Expression }
    /** A function of nothing, for a value that the runtime wants later in the same statement. */
    | { readonly kind: "deferred"; readonly value: Expression }
  );

export type Numeric = Expression<number>;
/** It is a number to the runtime, but no other number will do for one, nor it for a number. */
export type Site = Expression<Place>;

/** What can stand for a `Type` of the runtime: an expression, or plain data with expressions in it. */
export type Value<Type> = "isSite" extends keyof NonNullable<Type> ? Site : Expression<Type> | Plain<Type>;

/** A field that is undefined is left out. A `kind` would make a record look like an expression. */
export type Plain<Type> = Type extends number | string | boolean | undefined
  ? Type
  : Type extends readonly unknown[]
    ? Values<Type>
    : Type extends (...args: never) => unknown
      ? never
      : Values<Type> & { readonly kind?: never };

type Values<Type> = { readonly [Key in keyof Type]: Value<Type[Key]> };

/** The types of a helper's parameters, and of its result. */
export type Takes<Name extends Helper> = Runtime[Name] extends (...args: infer Types) => unknown ? Types : never;
export type Gives<Name extends Helper> = Runtime[Name] extends (...args: never) => infer Type ? Type : never;
/** The exports of the runtime that can serve as a `Type`. */
export type HelperFor<Type> = { [Name in Helper]: Runtime[Name] extends Type ? Name : never }[Helper];
export type Arguments<Name extends Helper> =
  Values<Takes<Name>> extends infer List extends readonly unknown[] ? List : never;

/** How a call of the runtime suspends logic: always, if it returns true, or by returning steps to run. */
interface Suspensions {
  readonly always: ReturnType<() => void>;
  readonly ifTrue: boolean;
  readonly steps: Steps<unknown>;
}

export type Statement = { place?: Place | undefined } & (
  | { readonly kind: "evaluate"; readonly value: Expression }
  | { readonly kind: "define" | "assign"; readonly slot: Slot; readonly value: Expression }
  /** Steps may return true, and then `onTrue` runs. It holds no control flow but a jump. */
  | { readonly kind: "suspend"; readonly call: Expression; readonly how: keyof Suspensions; readonly onTrue?: Body }
  /** A typed subroutine called as a statement by another, which is a wait for some callers only. */
  | { readonly kind: "waitOnResult"; readonly value: Numeric; readonly site: Site }
  | { readonly kind: "if"; readonly test: Expression; readonly consequent: Body; readonly alternate: Body }
  /** `exit` names what a `leave` jumps past. A loop without a test runs until it is left. */
  | { readonly kind: "loop"; readonly test: Expression | undefined; readonly body: Body; readonly exit: Slot }
  | { readonly kind: "block"; readonly body: Body; readonly exit: Slot }
  | { readonly kind: "leave" | "label" | "goto"; readonly target: Slot }
  | { readonly kind: "return"; readonly value: Expression | undefined }
);

export type Body = readonly Statement[];

/** A logic section or a subroutine. */
export interface Routine<Type = unknown> {
  readonly slot: Slot<Type>;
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
  readonly owner: Slot<ProcessRecord | Line>;
  /** Logic sections, and the operations around them. The last returns what the runtime's last step does. */
  readonly parts: readonly (Routine<Logic> | Body)[];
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
  readonly outline: Expression<Outline>;
  readonly formulaTables: readonly FormulaTable[];
  /** For drawings. No code is generated from it. */
  readonly sketch: Sketch;
}

export const task: Expression<Actor & Task> = { kind: "task" };
export const sim: Expression<Simulation> = { kind: "sim" };

/** `call.wait(task, 4, site)` is the expression that calls `wait`. An optional argument may be undefined. */
export const call = forEachHelper(helper) as {
  readonly [Name in Helper]: (...args: Arguments<Name>) => Expression<Gives<Name>>;
};

/** The same, as a statement. */
export const perform = forEachHelper((name, args) => evaluate(helper(name, args))) as {
  readonly [Name in Helper]: (...args: Arguments<Name>) => Statement;
};

/** Only the types of the runtime are imported, so each function is made when it is first asked for. */
function forEachHelper(make: (name: Helper, args: unknown[]) => unknown): unknown {
  function get(_: unknown, name: Helper, made: object): unknown {
    const value = (...args: unknown[]) => make(name, args);
    Object.defineProperty(made, name, { value });
    return value;
  }
  return Object.create(new Proxy({}, { get }));
}

function helper(name: Helper, args: unknown[]): Expression {
  while (args.length > 0 && args[args.length - 1] === undefined) args.pop();
  return { kind: "helper", name, args: args.map(toExpression) };
}

function toExpression(value: unknown): Expression<never> {
  if (typeof value !== "object" || value === null) return { kind: "literal", value: value as number };
  if (Array.isArray(value)) return { kind: "list", items: value.map(toExpression) };
  if ((value as Expression).kind) return value as Expression<never>;
  const fields: [string, Expression][] = [];
  for (const [key, item] of Object.entries(value)) if (item !== undefined) fields.push([key, toExpression(item)]);
  return { kind: "record", fields };
}

/** Plain data as an expression. */
export const expression: <Type>(value: Value<Type>) => Expression<Type> = toExpression;

export function literal<Type extends number | string | boolean>(value: Type): Expression<Type> {
  return { kind: "literal", value };
}

export function slot<Type = number>(stem: string): Slot<Type> {
  return { kind: "slot", stem };
}

export function site(place: Place): Site {
  return { kind: "site", place };
}

export function reference<Name extends Helper>(name: Name): Expression<Runtime[Name]> {
  return { kind: "reference", name };
}

export function property<Type, Key extends keyof Type & string>(
  object: Expression<Type>,
  name: Key,
): Expression<Type[Key]> {
  return { kind: "property", object, name };
}

/** What the runtime evaluates at each use, for a task. */
export function field<Type>(value: Expression<Type>): Expression<(task: Actor) => Type> {
  return { kind: "field", value };
}

export function deferred(value: Numeric): Expression<() => number> {
  return { kind: "deferred", value };
}

export function binary(operator: Operator, left: Numeric, right: Numeric): Numeric {
  return { kind: "binary", operator, left, right };
}

export function not(operand: Expression): Numeric {
  return { kind: "unary", operator: "!", operand };
}

/** Gives a new statement its place in the source, unless it has one. */
export function at(place: Place | undefined, statement: Statement): Statement {
  statement.place ??= place;
  return statement;
}

export function evaluate(value: Expression): Statement {
  return { kind: "evaluate", value };
}

export function define<Type>(slot: Slot<Type>, value: Expression<NoInfer<Type>>, place?: Place): Statement {
  return { kind: "define", slot, value, place };
}

export function assign<Type>(slot: Slot<Type>, value: Expression<NoInfer<Type>>): Statement {
  return { kind: "assign", slot, value };
}

export function suspend<How extends keyof Suspensions>(
  how: How,
  call: Expression<Suspensions[How]>,
  onTrue?: Body,
): Statement {
  return { kind: "suspend", call, how, onTrue };
}

/** Ends a journey's turn with a step of the runtime. */
export function finish(value: Expression<boolean>): Statement {
  return { kind: "return", value };
}

export function when(test: Expression, consequent: Body, alternate: Body = []): Statement {
  return { kind: "if", test, consequent, alternate };
}

/** Whether an expression, or one that is evaluated as a part of it, passes a test. A field is a function of its own. */
export function someWithin(node: Expression, test: (node: Expression) => boolean): boolean {
  return test(node) || operandsOf(node).some((operand) => someWithin(operand, test));
}

function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "subroutine":
    case "helper":
      return node.args;
    case "list":
      return node.items;
    case "record":
      return node.fields.map(([, value]) => value);
    case "deferred":
    case "flag":
      return [node.value];
    case "unary":
      return [node.operand];
    case "property":
      return [node.object];
    case "binary":
      return [node.left, node.right];
    default:
      return [];
  }
}

/** The expressions of a statement itself, without those of the statements inside it. */
export function expressionsOf(node: Statement): Expression[] {
  const value = "call" in node ? node.call : "test" in node ? node.test : "value" in node ? node.value : undefined;
  return value ? [value] : [];
}

export function someStatement(body: Body, test: (node: Statement) => boolean): boolean {
  return body.some((node) => {
    if (test(node)) return true;
    if (node.kind === "if") return someStatement(node.consequent, test) || someStatement(node.alternate, test);
    if (node.kind === "suspend") return someStatement(node.onTrue ?? [], test);
    return "body" in node && someStatement(node.body, test);
  });
}

export function mapStatements(body: Body, change: (node: Statement) => Statement): Body {
  const inner = (nested: Body): Body => mapStatements(nested, change);
  return body.map((node) => {
    if (node.kind === "if")
      return change({ ...node, consequent: inner(node.consequent), alternate: inner(node.alternate) });
    return change("body" in node ? { ...node, body: inner(node.body) } : node);
  });
}
