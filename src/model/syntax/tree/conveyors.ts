import type { Expression, Flag } from "./expressions.js";

/** Of a location. A `length` alone makes a queue. A `conveyor` has one too, and only it has the rest. */
export interface LaneClauses {
  readonly length?: Expression;
  readonly conveyor?: Flag;
  readonly speed?: Expression;
  readonly nonaccumulating?: Flag;
  readonly widthwise?: Flag;
}

/** Of an entity. The names on one line share these nodes. */
export interface TravellerClauses {
  readonly speed?: Expression;
  readonly length?: Expression;
  readonly width?: Expression;
}
