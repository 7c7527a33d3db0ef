// How fast and how large entities are, in the model's unit of distance.
import { Fault, type Site } from "../../kernel/fault.js";
import { ticksPer } from "../../kernel/time.js";
import type { Actor, Field } from "../../plant/actor.js";
import { type EntityType, entityOf } from "../../plant/entity.js";
import type { Simulation } from "../../plant/simulation.js";

interface MeasureRow {
  readonly speed?: Field;
  readonly length?: number;
  readonly width?: number;
  readonly site: Site;
}

class Measures {
  defaultSpeed = 150;
  /** By the type's name index. */
  readonly rows: (MeasureRow | undefined)[] = [];
}

export function measureInMetres(sim: Simulation): void {
  sim.part(Measures).defaultSpeed = 50;
}

export function measureEntity(sim: Simulation, type: EntityType, row: MeasureRow): void {
  for (const side of ["length", "width"] as const) aboveZero(row[side] ?? 1, `The ${side} of ${type.name}`, row.site);
  sim.part(Measures).rows[type.index] = row;
}

/** `what` begins the message. */
export function aboveZero(value: number, what: string, site: Site): number {
  if (value > 0 && value < Infinity) return value;
  throw new Fault("out-of-range", `${what} must be above 0, not ${value}.`, site);
}

export function defaultSpeed(sim: Simulation): number {
  return sim.part(Measures).defaultSpeed;
}

/** Evaluates the speed of an actor's entity, which is a distance per minute. */
export function entitySpeed(task: Actor): number {
  const { rows, defaultSpeed: fallback } = task.sim.part(Measures);
  const row = rows[entityOf(task).type.index];
  return row?.speed === undefined ? fallback : aboveZero(row.speed(task), "A speed", row.site);
}

export function entitySize(sim: Simulation, type: EntityType, side: "length" | "width"): number {
  return sim.part(Measures).rows[type.index]?.[side] ?? 1;
}

/** The ticks that a distance takes, at a speed per minute. Multiplying first keeps a whole result exact. */
export function ticksToCover(distance: number, speed: number): number {
  return (distance * ticksPer("min")) / speed;
}
