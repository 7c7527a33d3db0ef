// Every figure that a replication can have, for checking a measure before anything has run, and for an editor.
// The types hold each row to the figures of the runtime.
import type { Percentiles } from "../runtime/kernel/histogram.js";
import type * as figures from "../runtime/results/figures.js";

/** What a model must have for some figures to exist. */
export type Requirement = "costs" | "absences" | "travel" | "conveyor" | "period";

/** What the keys of a table are. Those of the first five are names that the model declares. */
export type KeyKind = "entity" | "location" | "resource" | "variable" | "measure" | "label" | "number" | "other";

/** A figure, a row of `fields`, or a table of rows. */
export interface Entry {
  readonly meaning: string;
  readonly needs?: Requirement;
  readonly fields?: Readonly<Record<string, Entry>>;
  readonly table?: { readonly keys: KeyKind; readonly row: Entry };
}

type AllKeys<Shape> = Shape extends unknown ? keyof Shape : never;
type Fields<Shape> = Record<AllKeys<NonNullable<Shape>>, string | Entry>;

function row<Shape>(meaning: string, fields: Fields<Shape>): Entry {
  const entries = Object.entries<string | Entry>(fields);
  return {
    meaning,
    fields: Object.fromEntries(entries.map(([key, it]) => [key, typeof it === "string" ? { meaning: it } : it])),
  };
}

function table(keys: KeyKind, own: Entry): Entry {
  return { meaning: own.meaning, table: { keys, row: own } };
}

function needing(needs: Requirement, entry: string | Entry): Entry {
  return { ...(typeof entry === "string" ? { meaning: entry } : entry), needs };
}

const percentiles = row<Percentiles>("The least values that so many in a hundred do not exceed.", {
  p50: "The median.",
  p90: "The 90th percentile.",
  p95: "The 95th percentile.",
  p99: "The 99th percentile.",
});

const absences: Fields<figures.AbsenceFigures> = {
  offShiftTime: needing("absences", "The time off shift, summed over the units."),
  breakTime: needing("absences", "The time on break, summed over the units."),
  overtime: needing("absences", "The work outside the scheduled time."),
};

const total = { total: "The whole cost.", totalShare: "The whole cost, as a fraction of that of all rows." };
const scheduledTime = "The measured time less what is off schedule, summed over the units.";

const place: Fields<figures.LocationUnitFigures> = {
  scheduledTime,
  capacity: "The places in all units.",
  entries: "How many entities came in.",
  averageTimePerEntry: "The occupied time over the entries.",
  averageContents: "The number of entities in it, weighted by time.",
  maximumContents: "The most entities that were in it at once.",
  currentContents: "The entities in it at the end.",
  utilization: "The fraction of the scheduled capacity that was occupied.",
  states: row<figures.LocationFigures["states"]>("Fractions of the scheduled time. They depend on the capacity.", {
    operation: "Working, at a capacity of 1.",
    setup: "In a setup, at a capacity of 1.",
    idle: "Empty, at a capacity of 1.",
    waiting: "Holding an entity that waits, at a capacity of 1.",
    blocked: "Holding an entity with no room ahead, at a capacity of 1.",
    down: "Down.",
    empty: "Empty, at a capacity above 1.",
    partlyFull: "Partly full, at a capacity above 1.",
    full: "Full, at a capacity above 1.",
  }),
  ...absences,
};

const byUnit = "Each unit, as `Name.1`, if there are several.";

const location = row<figures.LocationFigures>("The figures of each location.", {
  ...place,
  failedArrivals: "The entities that found no room.",
  byUnit: table("other", row<figures.LocationUnitFigures>(byUnit, place)),
  conveyorLength: needing("conveyor", "The length of each unit of a conveyor."),
  costs: needing(
    "costs",
    row<figures.LocationFigures["costs"]>("What the location cost.", {
      operation: "The cost of its own time.",
      operationShare: "The cost of its own time, as a fraction of that of all locations.",
      resource: "The cost of the resources used there.",
      resourceShare: "The cost of the resources used there, as a fraction of that at all locations.",
      ...total,
    }),
  ),
});

const pool: Fields<figures.ResourcePoolFigures> = {
  units: "How many units there are.",
  scheduledTime,
  workTime: "The time for which units were owned.",
  timesUsed: "How often a unit was captured.",
  averageTimePerUse: "The work time over the uses.",
  utilization: "The work time over the scheduled time.",
  states: row<figures.ResourceFigures["states"]>("Fractions of the scheduled time.", {
    inUse: "Owned.",
    travelToUse: needing("travel", "On the way to a user."),
    travelToPark: needing("travel", "On the way to park."),
    idle: "Free.",
    down: "Down.",
  }),
  costs: needing(
    "costs",
    row<figures.ResourceCosts>("What the resource cost.", {
      usage: "The cost while in use.",
      usageShare: "The cost while in use, as a fraction of that of all resources.",
      nonUse: "The cost of scheduled time without use.",
      nonUseShare: "The cost of scheduled time without use, as a fraction of that of all resources.",
      ...total,
    }),
  ),
  averageTravelToUse: needing("travel", "The time on the way to a user, per use."),
  tripsToPark: needing("travel", "How often a unit went to park."),
  averageTravelToPark: needing("travel", "The time of a trip to park."),
  blockedInTravel: needing("travel", "The fraction of the time spent waiting for a node or a path."),
  distance: needing("travel", "How far the units travelled."),
  ...absences,
};

const resource = row<figures.ResourceFigures>("The figures of each resource.", {
  ...pool,
  byUnit: table("other", row<figures.ResourcePoolFigures>(byUnit, pool)),
});

const exits = "How many left the model.";

const entity = row<figures.EntityFigures>("The figures of each type of entity.", {
  exits,
  inSystem: "How many were in the model at the end.",
  averageInSystem: "The number in the model, weighted by time.",
  averageTimeInSystem: "The time in the model, of those that left.",
  timeInSystemPercentiles: percentiles,
  averageTimeInMoveLogic: "The time in move logic, of those that left.",
  averageTimeWaiting: "The time spent waiting, of those that left.",
  averageTimeInOperation: "The time in WAIT and USE, of those that left.",
  averageTimeBlocked: "The time with no room ahead, of those that left.",
  states: row<figures.EntityFigures["states"]>("Fractions of the time in the model.", {
    moveLogic: "In move logic.",
    waiting: "Waiting.",
    operation: "In WAIT and USE.",
    blocked: "With no room ahead.",
  }),
  failedArrivals: table("location", { meaning: "Those that found no room, at each location where they arrive." }),
  costs: needing(
    "costs",
    row<figures.EntityFigures["costs"]>("What those that were routed to EXIT cost.", {
      explicitExits: "How many were routed to EXIT.",
      ...total,
    }),
  ),
});

const variable = row<figures.VariableFigures>("The figures of each variable.", {
  value: "Its value at the end.",
  average: "Its average, weighted by time.",
  minimum: "Its least value.",
  maximum: "Its greatest value.",
  changes: "How often it changed.",
  averageTimePerChange: "The time up to the last change, over the changes.",
  observations: "How often it was assigned.",
  averageObservation: "The average of the values that it was assigned.",
});

const logged = "What LOG and OBSERVE recorded, by label.";
const tally = {
  count: "How many values were recorded.",
  sum: "The sum of the values.",
  average: "The average of the values.",
  maximum: "The greatest value.",
};

type InPeriod<Table extends "logs" | "locations" | "resources" | "entities"> = figures.PeriodFigures[Table][string];

const period = row<figures.PeriodFigures>("The figures of each period. The first is `periods[1]`.", {
  from: "When it begins.",
  to: "When it ends.",
  logs: table("label", row<InPeriod<"logs">>(logged, tally)),
  locations: table(
    "location",
    row<InPeriod<"locations">>(location.meaning, {
      entries: place.entries,
      averageContents: place.averageContents,
      maximumContents: place.maximumContents,
    }),
  ),
  resources: table(
    "resource",
    row<InPeriod<"resources">>(resource.meaning, {
      utilization: pool.utilization,
      averageOnDuty: "The units that were scheduled, weighted by time.",
    }),
  ),
  entities: table("entity", row<InPeriod<"entities">>(entity.meaning, { exits })),
});

const node = row<NonNullable<figures.Figures["nodes"]>[string]>('Each node of a non-passing network, as "Floor.B".', {
  entries: "How often a unit entered it.",
  blockedEntries: "How often a unit had to wait for it.",
});

export const catalogue = row<Omit<figures.Figures, "periodGrid">>("The figures of a replication.", {
  clock: "The time at the end, warm-up included.",
  measuredTime: "The time that the figures cover.",
  entities: table("entity", entity),
  locations: table("location", location),
  resources: table("resource", resource),
  resourceGroups: table("other", row<figures.ResourcePoolFigures>("Each macro that lists resources, pooled.", pool)),
  variables: table("variable", variable),
  logs: table("label", row<figures.LogFigures>(logged, { ...tally, minimum: "The least value.", percentiles })),
  nodes: needing("travel", table("other", node)),
  periods: needing("period", table("number", period)),
  measures: table("measure", { meaning: "The measures above this one." }),
});

/** The field of a row that a name stands for, with its proper spelling. Case does not matter. */
export function fieldOf(entry: Entry | undefined, name: string): [key: string, entry: Entry] | undefined {
  return Object.entries(entry?.fields ?? {}).find(([key]) => key.toLowerCase() === name.toLowerCase());
}

/** What a key leads to, if it is known to lead anywhere. */
export function entryAfter(entry: Entry | undefined, key: string): Entry | undefined {
  return entry?.table?.row ?? fieldOf(entry, key)?.[1];
}
