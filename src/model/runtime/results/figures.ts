// What a replication measures. Times are in the model's unit; utilizations and states are fractions.
// An average of nothing is 0.
import type { Percentiles } from "../kernel/histogram.js";

/** Fractions of the scheduled time of a location of capacity 1. They add up to 1. */
interface SingleCapacityStates {
  operation: number;
  setup: number;
  idle: number;
  waiting: number;
  blocked: number;
  down: number;
}

/** Fractions of the scheduled time of a larger location. The first three add up to 1, and `down` is a part of `empty`. */
interface MultipleCapacityStates {
  empty: number;
  partlyFull: number;
  full: number;
  down: number;
}

/** Of what works by a calendar, summed over its units. Its `states` are fractions of the scheduled time plus overtime. */
export interface AbsenceFigures {
  offShiftTime: number;
  breakTime: number;
  /** Work outside the scheduled time: finishing late, or called back. It is no part of the other two. */
  overtime: number;
}

export interface LocationUnitFigures extends Partial<AbsenceFigures> {
  /** The time measured, less scheduled downtimes, off-shift time, breaks and overtime. */
  scheduledTime: number;
  capacity: number;
  entries: number;
  averageTimePerEntry: number;
  averageContents: number;
  maximumContents: number;
  currentContents: number;
  utilization: number;
  states: SingleCapacityStates | MultipleCapacityStates;
}

/** Of all its units together: their scheduled times and their capacities are added. */
export interface LocationFigures extends LocationUnitFigures {
  failedArrivals: number;
  /** As `Name.1`, `Name.2`. Empty unless it has several units. */
  byUnit: Record<string, LocationUnitFigures>;
  /** Of each unit of a conveyor, whose utilization is the share of this that loads cover. */
  conveyorLength?: number;
  costs?: LocationCosts;
}

/** Only a model that mentions a cost has costs. Each `Share` is a fraction of the sum over all rows of its table. */
export type WithShares<Column extends string> = Record<Column | `${Column}Share`, number>;

type LocationCosts = WithShares<"operation" | "resource" | "total">;
export type ResourceCosts = WithShares<"usage" | "nonUse" | "total">;

/** Of those that were routed to EXIT, with all that they had absorbed or still carried. */
interface EntityCosts extends WithShares<"total"> {
  explicitExits: number;
}

/** Fractions of the scheduled time. They add up to 1. */
interface ResourceStates {
  inUse: number;
  /** Only on a network. Pickup is part of the first. */
  travelToUse?: number;
  travelToPark?: number;
  idle: number;
  down: number;
}

/** Of one unit, or of several pooled. */
export interface ResourcePoolFigures extends Partial<AbsenceFigures> {
  units: number;
  /** As for a location, summed over the units. */
  scheduledTime: number;
  workTime: number;
  timesUsed: number;
  averageTimePerUse: number;
  utilization: number;
  states: ResourceStates;
  costs?: ResourceCosts;
  /** These five only on a network. This one is per use, and without pickup. */
  averageTravelToUse?: number;
  tripsToPark?: number;
  /** Per trip. */
  averageTravelToPark?: number;
  /** The fraction of the time spent waiting for a node or a path. It overlaps the states. */
  blockedInTravel?: number;
  distance?: number;
}

export interface ResourceFigures extends ResourcePoolFigures {
  /** As `Name.1`, `Name.2`. Empty unless it has several units. */
  byUnit: Record<string, ResourcePoolFigures>;
}

/** Fractions of the time in the system. They add up to 1. */
interface EntityStates {
  moveLogic: number;
  waiting: number;
  operation: number;
  blocked: number;
}

/** Times and states are those of the entities that have exited, over their whole lives. */
export interface EntityFigures {
  exits: number;
  inSystem: number;
  /** The number in the system, weighted by time. */
  averageInSystem: number;
  averageTimeInSystem: number;
  timeInSystemPercentiles: Percentiles;
  averageTimeInMoveLogic: number;
  averageTimeWaiting: number;
  averageTimeInOperation: number;
  averageTimeBlocked: number;
  states: EntityStates;
  /** By the name of each location at which it arrives. */
  failedArrivals: Record<string, number>;
  costs?: EntityCosts;
}

export interface VariableFigures {
  value: number;
  /** Weighted by time. */
  average: number;
  minimum: number;
  maximum: number;
  changes: number;
  /** The time up to the last change, over the number of changes. */
  averageTimePerChange: number;
  /** Assignments, also those that change nothing. */
  observations: number;
  averageObservation: number;
}

export interface LogFigures {
  count: number;
  minimum: number;
  maximum: number;
  average: number;
  percentiles: Percentiles;
  sum: number;
}

/** Of the logs, in a replication and in a study. */
export const maxLabels = 10_000;

/** One span of a model's `period`. With `repeat`, all those that lie at one place in the cycle, taken together. */
export interface PeriodFigures {
  /** On the clock, and cut to the measured time. With `repeat`, from the start of the cycle. */
  from: number;
  to: number;
  /** Only those that were written to. */
  logs: Record<string, Pick<LogFigures, "count" | "sum" | "average" | "maximum">>;
  locations: Record<string, Pick<LocationFigures, "entries" | "averageContents" | "maximumContents">>;
  /** A unit is on duty in its scheduled time. */
  resources: Record<string, { utilization: number; averageOnDuty: number }>;
  entities: Record<string, Pick<EntityFigures, "exits">>;
}

/** What clock 0 is on the calendar. */
export interface StartMoment {
  /** In milliseconds since the start of 1970, in no time zone. */
  readonly moment: number;
  /** If not, only its weekday and its time of day mean anything. */
  readonly isDated: boolean;
}

/** How a model's `period` cuts the time. */
export interface PeriodGrid {
  length: number;
  repeat?: number;
  /** If the model has a `start`. */
  start?: StartMoment;
}

/** Each table is keyed by names as they were declared. */
export interface Figures {
  /** The time at which the figures were taken, warm-up included. */
  clock: number;
  /** The time that they cover, which begins at the end of the warm-up or at the last reset. */
  measuredTime: number;
  variables: Record<string, VariableFigures>;
  locations: Record<string, LocationFigures>;
  resources: Record<string, ResourceFigures>;
  resourceGroups: Record<string, ResourcePoolFigures>;
  entities: Record<string, EntityFigures>;
  logs: Record<string, LogFigures>;
  /** Of non-passing networks with resources, as `Network.Node`: entries by units, and claims of theirs that had to wait. */
  nodes?: Record<string, { entries: number; blockedEntries: number }>;
  /** These two if the model has a `period`. */
  periodGrid?: PeriodGrid;
  periods?: PeriodFigures[];
  /** If the model has any. One without a finite value is null. */
  measures?: Record<string, number | null>;
}

/** The figures as a REPORT statement found them. */
export interface SavedReport extends Figures {
  title: string;
}

/** A table of figures. Any name becomes a property of its own, even `__proto__`. */
export function byName<Named extends { readonly name: string }, Value>(
  rows: readonly Named[],
  figures: (row: Named) => Value,
): Record<string, Value> {
  return Object.fromEntries(rows.map((row) => [row.name, figures(row)]));
}

type Row = Readonly<Record<string, unknown>>;

/** The count without which a figure of the same row is an average of nothing. */
const countBehind: Readonly<Record<string, string>> = {
  averageTimePerEntry: "entries",
  averageTimePerUse: "timesUsed",
  averageTravelToUse: "timesUsed",
  averageTravelToPark: "tripsToPark",
  averageTimePerChange: "changes",
  averageObservation: "observations",
  averageTimeInSystem: "exits",
  averageTimeInMoveLogic: "exits",
  averageTimeWaiting: "exits",
  averageTimeInOperation: "exits",
  averageTimeBlocked: "exits",
  timeInSystemPercentiles: "exits",
  states: "exits",
};

export function isObserved(row: Row, key: string): boolean {
  return row[countBehind[key] ?? ""] !== 0;
}

/** Whether a figure is the utilization of a period in which nobody was on duty, which has no value either. */
export function isOffDuty(row: Row, key: string): boolean {
  return key === "utilization" && row.averageOnDuty === 0;
}
