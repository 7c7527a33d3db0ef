import type { Place } from "../token.js";
import type { Node } from "./expressions.js";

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
  /** Since midnight, up to 1440. */
  readonly minutes: number;
  /** The indexes of the parameters that it was written with. */
  readonly parameters: readonly number[];
  readonly span: Place;
}

export type DateDeclaration = Node<"start" | "run until", { moment: Moment }>;
