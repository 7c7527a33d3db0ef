// What logic can ask about the downtime, setup, absence or trip that it runs for.
import type { TimeUnit } from "../../kernel/time.js";
import type { Actor } from "../../plant/actor.js";
import { LocationUnit } from "../../plant/location.js";
import type { ResourceUnit } from "../../plant/resource.js";
import type { Interruptible } from "../preemption/interruptions.js";

export type Unit = LocationUnit | ResourceUnit;

/** A duty, as these functions see it. */
export interface Upkeep extends Interruptible {
  readonly unit: Unit;
  /** What DTDELAY() gives, where that leaves out the time spent preempted. */
  readonly fixedDelay?: number;
}

function upkeepOf({ duty }: Actor): Upkeep | undefined {
  return duty as Upkeep | undefined;
}

/** DTDELAY(). */
export function downtimeDelay(task: Actor, unit?: TimeUnit): number {
  const upkeep = upkeepOf(task);
  return task.sim.toTime(upkeep?.fixedDelay ?? upkeep?.delay ?? 0, unit);
}

function resourceUnitOf(task: Actor): ResourceUnit | undefined {
  const unit = upkeepOf(task)?.unit;
  return unit instanceof LocationUnit ? undefined : unit;
}

/** RESOURCE(). */
export function downResource(task: Actor): number {
  return resourceUnitOf(task)?.resource.index ?? 0;
}

/** RESOURCEUNIT(). */
export function downResourceUnit(task: Actor): number {
  return (resourceUnitOf(task)?.index ?? -1) + 1;
}
