import type { Doing } from "./listen.js";

export type EventName =
  | Doing
  | ("arrive" | "fail" | "rename" | "exit")
  | ("enter" | "leave" | "share")
  | ("get" | "free")
  | ("preempt" | "return")
  | ("down" | "off" | "up")
  | "reset";

/** One row of the event log. What does not apply is null. */
export interface ModelEvent {
  /** Only in a comparison. */
  readonly scenario?: string;
  readonly replication: number;
  readonly clock: number;
  /** Its serial number, from 1. */
  readonly entity: number | null;
  readonly type: string | null;
  readonly event: EventName;
  /** A unit's name, such as `Mill.2`, where there are several. */
  readonly location: string | null;
  readonly resource: string | null;
  readonly line: number | null;
}

/** Both ends are included. A number is in the model's unit; text is such as "8 hr". */
export interface Span {
  readonly from?: number | string | undefined;
  readonly to?: number | string | undefined;
}

export interface EventFilter extends Span {
  /** A serial number, or the name of a type. */
  readonly entity?: number | string | undefined;
  /** The name of a location, or of one unit. */
  readonly location?: string | undefined;
}

export interface EventOptions {
  /** Receives each row of the event log as it happens. */
  readonly onEvent?: ((event: ModelEvent) => void) | undefined;
  /** Narrows what `onEvent` receives. */
  readonly events?: EventFilter | undefined;
}
