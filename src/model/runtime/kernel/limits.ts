/** Where a runaway model is stopped. */
export interface Limits {
  /** Entities, downtimes and activated subroutines that exist at once. 500,000 by default. */
  readonly maxEntities: number;
  /** Work done while the clock stands still: 1 for a loop pass or a nested call, 5 for an event. 50,000,000 by default. */
  readonly maxSteps: number;
  /** Events in a run without a length, counted afresh at each arrival of a finite row. 50,000,000 by default. */
  readonly maxEvents: number;
}

export const defaultLimits: Limits = { maxEntities: 500_000, maxSteps: 50_000_000, maxEvents: 50_000_000 };

export const stepsPerEvent = 5;
export const maxInteger = 2147483647;
export const maxCallDepth = 2000;
export const maxCapacity = 999_999;
export const maxUnits = 10_000;
/** Of all locations and resources. Each has figures of its own. */
export const maxUnitsInAll = 100_000;
export const maxPriority = 999;
export const maxArrayCells = 20_000_000;
export const maxMessages = 1_000_000;
/** For a replication's messages together, and for each file that a run writes. */
export const maxCharacters = 100_000_000;
export const streamCount = 100;
export const maxReplications = 100_000;
