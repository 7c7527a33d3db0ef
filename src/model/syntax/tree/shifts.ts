import type { Place } from "../token.js";
import type { CalendarDate, Moment, TimeOfDay, Weekday } from "./dates.js";
import type { Expression, Name, Node, Time } from "./expressions.js";
import type { Logic } from "./statements.js";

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
    priorities?: readonly [Expression, Expression, Expression, Expression];
    /** At most one of each kind. */
    sections: readonly ShiftSection[];
  }
>;

export type ShiftOption = Node<"skip_off_shift_downtimes">;
