// The syntax tree of a model, after its macros are expanded.

import type { Handover } from "../runtime/features/assembly/docks.js";
import type { AdmitRule, PickRule, QueueRule, ServeRule } from "../runtime/features/decisions/decisions.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { Fallback } from "../runtime/plant/records.js";
import type { DeclaredFile } from "../runtime/run/definition.js";
import type { Place } from "./token.js";
import type { LaneClauses, TravellerClauses } from "./tree/conveyors.js";
import type { Rate } from "./tree/costs.js";
import type { ArrivalFileDeclaration, CycleClauses, CycleDeclaration } from "./tree/cycles.js";
import type { DateDeclaration, Moment } from "./tree/dates.js";
import type { Decision, Expression, Flag, Name, Node, NumberType, Time } from "./tree/expressions.js";
import type { MotionClauses, MotionDeclaration } from "./tree/motion.js";
import type { DistanceUnitDeclaration, NetworkDeclaration } from "./tree/networks.js";
import type { PositionDeclaration } from "./tree/positions.js";
import type { SheetDeclaration } from "./tree/sheets.js";
import type { CalendarDeclaration, ShiftDeclaration, ShiftOption } from "./tree/shifts.js";
import type { Logic } from "./tree/statements.js";

export type * from "./tree/conveyors.js";
export type * from "./tree/costs.js";
export type * from "./tree/cycles.js";
export type * from "./tree/dates.js";
export type * from "./tree/expressions.js";
export type * from "./tree/motion.js";
export type * from "./tree/networks.js";
export type * from "./tree/positions.js";
export type * from "./tree/sheets.js";
export type * from "./tree/shifts.js";
export type * from "./tree/statements.js";

export type Rule =
  "first" | "most" | "turn" | "random" | "lu" | "full" | "empty" | "if" | "probability" | "cont" | Handover;

export interface RoutingLine {
  /** None for ALL. */
  readonly output: Name | undefined;
  /** None for EXIT. */
  readonly destination: Expression | undefined;
  readonly priority: Expression | undefined;
  readonly rule: Node<Rule | Fallback | "dep", { test?: Expression }> | undefined;
  /** The time of AFTER. Such a line has no `rule`, and is the last of several. */
  readonly after: Time | undefined;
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
    /** In place of `first`, when that is in quotes. */
    firstMoment?: Moment;
    occurrences?: Expression;
    every?: Time;
    body?: Logic;
  } & CycleClauses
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
    node?: Name;
    body: Logic;
  }
>;

/** A row of a user distribution or a table function. */
export type Point = readonly [Expression, Expression];

type CellType = NumberType | "string" | "expression";

export type ElementDeclaration =
  | Node<"entity", { name: Name; cost?: Expression } & TravellerClauses>
  | Node<
      "location",
      {
        name: Name;
        capacity?: Expression;
        units?: Expression;
        admit?: Decision<AdmitRule>;
        queue?: Decision<QueueRule | "random">;
        pick?: Decision<PickRule>;
        cost?: Rate;
      } & LaneClauses
    >
  | Node<
      "resource",
      {
        name: Name;
        units?: Expression;
        serve?: Decision<ServeRule | "nearest" | "random">;
        handover?: Flag;
        cost?: Rate;
        useCost?: Expression;
      } & MotionClauses
    >
  | Node<"variable", { name: Name; type: NumberType; initial: Expression | undefined }>
  | Node<"attribute", { name: Name; type: NumberType; owner: "entity" | "location" }>
  | Node<
      "array",
      {
        name: Name;
        type: CellType;
        sizes: readonly Expression[];
        values: readonly Expression[];
        keep: Flag | undefined;
      }
    >
  | Node<"distribution", { name: Name; isContinuous: boolean; isCumulative: boolean; points: readonly Point[] }>
  | Node<"table", { name: Name; points: readonly Point[] }>
  /** The name that a called downtime introduces. */
  | Node<"called downtime", { name: Name }>
  | Node<"file", { name: Name } & DeclaredFile>
  | SubroutineDeclaration
  | CalendarDeclaration
  | CycleDeclaration
  | ArrivalFileDeclaration
  | NetworkDeclaration;

export type Declaration =
  | ElementDeclaration
  | Node<"time_unit", { unit: TimeUnit }>
  | Node<"run" | "warmup", { time: Time }>
  | Node<"stream", { number: Expression; seed?: Expression; reset?: Flag }>
  | Node<"initialization" | "termination", { body: Logic }>
  | ArrivalDeclaration
  | ProcessDeclaration
  | DowntimeDeclaration
  | DateDeclaration
  | ShiftDeclaration
  | ShiftOption
  | DistanceUnitDeclaration
  | MotionDeclaration
  | SheetDeclaration
  | PositionDeclaration;
