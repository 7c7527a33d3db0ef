import type { Limits } from "./limits.js";

/** All that decides a replication, besides the model. */
export interface ReplicationSettings {
  readonly seed: number;
  /** Counted from 1. */
  readonly replication: number;
  /** The value of each parameter that has a slot, in the order of declaration. */
  readonly parameters: readonly number[];
  /** Replaces the model's own. */
  readonly runLength: number | undefined;
  readonly limits: Limits;
  /** As it was declared. */
  readonly scenario?: string | undefined;
  /** By name: the arrays that one replication of a scenario leaves to the next. */
  readonly kept?: Map<string, unknown> | undefined;
}

export interface RunWarning {
  /** Stable across releases, unlike the message. */
  code: string;
  message: string;
  /** Of a deadlock: when it formed, in the model's unit of time. */
  clock?: number;
}
