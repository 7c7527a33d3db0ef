// What an entity is doing, as the event log and the animation tell it.
import { containerOf } from "../runtime/features/assembly/cargo.js";
import { immediate } from "../runtime/kernel/events.js";
import type { Actor } from "../runtime/plant/actor.js";
import type { Entity } from "../runtime/plant/entity.js";

export type Doing = "wait" | "work" | "move" | "block" | "board";

/** By the code of the activity. */
const doings = ["wait", "work", "move", "block"] as const;

export function doingOf(entity: Entity): Doing {
  return containerOf(entity) ? "board" : doings[entity.activity];
}

/** Whether it runs again at this very instant, so that what it is doing now will have taken no time. */
export function isAboutToRun({ task }: Entity): boolean {
  return task?.position === immediate;
}

export function isAlive(task: Actor): boolean {
  return task.sim.tasks.items[task.slot] === task;
}

/** By default, of the statement that it last waited at, or of the routing or the arrival that brought it. */
export function lineOf(task: Actor, site = task.site): number {
  return task.sim.definition.sites[site]?.[0] ?? 1;
}
