// The syntax tree of a model, after its macros are expanded. Where the parser met a mistake, it holds a stand-in: a node
// of the kind `invalid`, or one that `isIncomplete`. The mistake has been reported, so the checks keep silent about it.

import type { CellRange } from "../../table/range.js";
import type { Handover } from "../runtime/features/assembly/docks.js";
import type { CycleForm } from "../runtime/features/cycles/cycles.js";
import type { AdmitRule, PickRule, QueueRule, ServeRule } from "../runtime/features/decisions/decisions.js";
import type { Formula } from "../runtime/features/formulas/formula.js";
import type { CellRole } from "../runtime/kernel/tables.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { Fallback } from "../runtime/plant/records.js";
import type { DeclaredFile } from "../runtime/run/definition.js";
import type { Expression, FormulaLeaf, Name, Node, NumberType, Time } from "./expression-tree.js";
import type { Invalid, Logic } from "./logic-tree.js";
import type { Place } from "./token.js";

export type * from "./expression-tree.js";
export type * from "./logic-tree.js";

// Clauses.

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

export interface Completeness {
  /** Set if a part of its head, or a row, could not be read. A name that it then lacks has the key "". */
  readonly isIncomplete?: true;
}

export interface Rate {
  readonly amount: Expression;
  readonly per: TimeUnit;
  readonly span: Place;
}

// Dates, calendars and shifts.

/** A day that exists. Months and days count from 1. */
export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** Monday is 1, and Sunday 7. */
export type Weekday = number;

/** A date or a weekday, and the seconds since its midnight, up to a whole day. */
export type Moment =
  Node<"date", CalendarDate & { seconds: number }> | Node<"weekday", { weekday: Weekday; seconds: number }>;

export interface TimeOfDay {
  /** The minutes since midnight, up to 1440; or an expression for the hours. */
  readonly value: number | Expression;
  /** The indexes of the parameters that it was written with. */
  readonly parameters: readonly number[];
  readonly span: Place;
}

/** It begins on each of its days, which are distinct and in order. */
export type CalendarBlock = Node<"work" | "break time", { days: readonly Weekday[]; from: TimeOfDay; to: TimeOfDay }>;

/** Both ends are included, and `last` is not before `first`. */
export type Holiday = Node<"holiday", { first: CalendarDate; last: CalendarDate }>;

export type CalendarDeclaration = Node<
  "calendar",
  { name: Name; blocks: readonly CalendarBlock[]; holidays: readonly Holiday[] }
>;

export interface UnitRange {
  readonly first: Expression;
  readonly last: Expression | undefined;
  /** Whether it is written with `to`. */
  readonly mayBeEmpty: boolean;
}

export interface ShiftMember {
  /** A location or a resource. `Mill.2` has its unit here, and no `units`. */
  readonly target: Name;
  /** Undefined for all units, and empty for `none`. */
  readonly units: readonly UnitRange[] | undefined;
  readonly span: Place;
}

export type ShiftSection = Node<"pre_off_shift" | "off_shift" | "pre_break" | "on_break", { body: Logic }>;

export type ShiftDeclaration = Node<
  "shift",
  {
    calendar: Name;
    members: readonly ShiftMember[];
    from?: Time | Moment;
    /** For going off shift, staying off, going on break and staying on break. */
    priorities?: readonly Expression[];
    /** At most one of each kind. */
    sections: readonly ShiftSection[];
  }
>;

// Movement.

/** Of a location. A `length` alone makes a queue. A `conveyor` has one too, and only it has the rest. */
export interface LaneClauses {
  readonly length?: Expression;
  readonly conveyor?: Flag;
  readonly speed?: Expression;
  readonly nonaccumulating?: Flag;
  readonly widthwise?: Flag;
  readonly drivenBy?: Name;
}

/** Of an entity. The names on one line share these nodes. */
export interface TravellerClauses {
  readonly speed?: Expression;
  readonly length?: Expression;
  readonly width?: Expression;
}

/** It has a `length` or a `time`, as all of its network do, and no `factor` with a `time`. */
export type Segment = Node<
  "path",
  { from: Name; to: Name; length?: Expression; time?: Time; factor?: Expression; oneway?: Flag }
>;

export type NetworkRow =
  | Segment
  | Node<"node", { node: Name; limit?: Expression }>
  | Node<"interface", { locations: readonly Name[]; node: Name }>
  | Node<"distances", { array: Name; locations: readonly Name[]; nodes: readonly Name[] }>
  | Node<"map", { from: Name; to: Name; destinations: readonly Name[] | undefined }>;

/** The rows are in the order written, which numbers the nodes. */
export type NetworkDeclaration = Node<"network", { name: Name; isPassing: boolean; rows: readonly NetworkRow[] }>;

/** Of a resource. Without `on`, it has only `pickup`, `deposit` and `pick`. */
export interface MotionClauses {
  readonly on?: Name;
  readonly home?: Name;
  readonly returnHome?: Flag;
  readonly offShiftNode?: Name;
  readonly breakNode?: Name;
  readonly speed?: Expression;
  readonly fullSpeed?: Expression;
  readonly accelerate?: Expression;
  readonly decelerate?: Expression;
  readonly pickup?: Time;
  readonly deposit?: Time;
  readonly pick?: Decision<"first" | "nearest" | "least_used" | "longest_idle">;
}

export interface ResourceAtNode {
  readonly resource: Name;
  readonly node: Name;
}

export type MotionDeclaration =
  | Node<"work_search", ResourceAtNode & { isExclusive: boolean; locations: readonly Name[] }>
  | Node<"park_search", ResourceAtNode & { nodes: readonly Name[] }>
  | Node<"node_entry" | "node_exit", ResourceAtNode & { body: Logic }>;

/** Where a drawing puts a location; or, with a `node`, that node of the network `target`. */
export type PositionDeclaration = Node<
  "position",
  { target: Name; node: Name | undefined; x: Expression; y: Expression }
>;

// Cycles and tables.

/** The `end` of an interval counts from the start of the cycle. */
export type CycleRow = Readonly<{ end: Time; amount: Expression }>;

/** It has at least one row, or else a `source`. */
export type CycleDeclaration = Node<
  "cycle",
  CycleForm & { name: Name; rows: readonly CycleRow[]; source?: { readonly array: Name; readonly every: Time } }
>;

/** Of an arrival. It has no `stream` without a `cycle`. */
export interface CycleClauses {
  readonly cycle?: Name;
  readonly stream?: Expression;
}

export type ArrivalFileDeclaration = Node<"arrival file", { name: Name; path: Quoted } & Formulas>;

/** A single cell is a range of one. */
export type Cells = CellRange & { readonly span: Place };

/** An expression from a cell of a table. `place` is that of the first cell to hold it. */
export type CellFormula = { readonly role: CellRole; readonly text: string; readonly place: string } & (
  | { readonly number: Expression }
  | { readonly time: Time }
  | { readonly moment: Moment }
);

export interface Formulas {
  /** Known only once the table has been read, which is just before a run. */
  readonly formulas?: readonly CellFormula[] | undefined;
}

interface Transfer {
  readonly array: Name;
  readonly path: Quoted;
  readonly sheet?: Quoted;
  readonly cells?: Cells;
  readonly columns?: readonly Quoted[];
}

export type SheetDeclaration = Node<"import", Transfer & Formulas> | Node<"export", Transfer & { final?: Flag }>;

// Routing and declarations.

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

export interface RoutingBlock extends Completeness {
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
        staffing?: { plan: Name; every: Time };
        /** Of `staffing`: for going off duty, and for staying off. */
        priorities?: readonly Expression[];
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
  | Node<"measure", { name: Name; formula: Formula<FormulaLeaf> }>
  /** The name that a called downtime introduces. */
  | Node<"called downtime", { name: Name }>
  | Node<"file", { name: Name } & DeclaredFile>
  | SubroutineDeclaration
  | CalendarDeclaration
  | CycleDeclaration
  | ArrivalFileDeclaration
  | NetworkDeclaration;

export type Declaration = Completeness &
  (
    | Invalid
    | ElementDeclaration
    | Node<"time_unit", { unit: TimeUnit }>
    | Node<"run" | "warmup", { time: Time }>
    | Node<"period", { length: Time; repeat: Time | undefined }>
    | Node<"stream", { number: Expression; seed?: Expression; reset?: Flag }>
    | Node<"initialization" | "termination", { body: Logic }>
    | ArrivalDeclaration
    | ProcessDeclaration
    | DowntimeDeclaration
    | Node<"start" | "run until", { moment: Moment }>
    | ShiftDeclaration
    | Node<"skip_off_shift_downtimes" | "skip_off_shift_costs">
    | Node<"distance_unit", { unit: "ft" | "m" }>
    | MotionDeclaration
    | SheetDeclaration
    | PositionDeclaration
  );
