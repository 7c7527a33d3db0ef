// The process table.
import type { Site } from "../kernel/fault.js";
import { noStage } from "../kernel/task.js";
import type { Actor, Stage } from "./actor.js";
import type { EntityType } from "./entity.js";
import type { Location, LocationUnit } from "./location.js";
import type { Simulation } from "./simulation.js";

export interface ProcessRecord {
  /** Its place among the process and preemption records, from 1. */
  readonly number: number;
  /** None for ALL. */
  readonly entity: EntityType | undefined;
  readonly location: Location | undefined;
  readonly hasRouting: boolean;
  readonly site: Site;
  /** Its logic and its routing. */
  journey: Stage;
}

export interface RecordRow extends Pick<ProcessRecord, "number" | "hasRouting" | "site"> {
  /** None for ALL. */
  readonly entity?: EntityType;
  readonly location?: Location;
}

export function recordFrom({ number, entity, location, hasRouting, site }: RecordRow): ProcessRecord {
  return { number, entity, location, hasRouting, site, journey: noStage };
}

export function addProcess(sim: Simulation, row: RecordRow): ProcessRecord {
  const record = recordFrom(row);
  for (const { records } of row.location ? [row.location] : sim.locations) records.push(record);
  return record;
}

/** The first of the records for `type` that comes after `current` in the table, wrapping round. */
export function nextRecord<Row extends { readonly number: number; readonly entity?: unknown }>(
  records: readonly Row[],
  type: unknown,
  current: { readonly number: number } | undefined,
): Row | undefined {
  const after = current?.number ?? 0;
  let start = 0;
  for (let end = records.length; start < end; ) {
    const middle = (start + end) >> 1;
    if ((records[middle] as Row).number > after) end = middle;
    else start = middle + 1;
  }
  for (let index = start; index < start + records.length; index++) {
    const record = records[index % records.length] as Row;
    if (record.entity === undefined || record.entity === type) return record;
  }
  return undefined;
}

export type Fallback = "alt" | "backup";

/** A routing line, as far as an entity that has taken it needs to know. */
export interface Line {
  /** None for ALL, which keeps the type. */
  readonly output: EntityType | undefined;
  /** The record that the entity meets at the other end, if the compiler could tell. */
  readonly next: ProcessRecord | undefined;
  /** On what condition it is taken in place of the lines above it. */
  readonly fallback: Fallback | undefined;
  readonly site: Site;
  /** The move and the arrival. */
  journey: Stage;
  /** The latest leg with each priority. */
  readonly legs: (Leg | undefined)[];
}

export function addLine({ output, next, fallback, site }: Partial<Line> & Pick<Line, "site">): Line {
  return { output, next, fallback, site, journey: noStage, legs: [] };
}

/** Stages are attached last, since they refer to records and lines. */
export function setJourney(owner: ProcessRecord | Line, journey: Stage): void {
  owner.journey = journey;
}

/** A routing line with its destination and priority worked out. */
export interface Leg {
  readonly line: Line;
  /** None for EXIT. */
  readonly location: Location | undefined;
  readonly priority: number;
}

export function legOf(line: Line, priority: number, location?: Location): Leg {
  const known = line.legs[priority];
  if (known !== undefined && known.location === location) return known;
  const leg = { line, location, priority };
  line.legs[priority] = leg;
  return leg;
}

/** Somebody who has called for an entity, as that entity knows them on its way there. */
export interface Pickup {
  readonly here: LocationUnit;
  receive(task: Actor, site: Site): void;
}
