// How the event log and the animation listen to a replication, and how they tell what an entity is doing.
import { containerOf } from "../runtime/features/assembly/cargo.js";
import { immediate } from "../runtime/kernel/events.js";
import type { Actor } from "../runtime/plant/actor.js";
import type { Listener } from "../runtime/plant/changes.js";
import type { Entity } from "../runtime/plant/entity.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import type { ModelDefinition } from "../runtime/run/definition.js";

/** Is called for each replication once its tables are built, and before anything happens. */
export type Attach = (sim: Simulation) => Listener | undefined;

const originals = new WeakMap<ModelDefinition, ModelDefinition>();

/** The same model, whose replications are listened to. */
export function listenTo(definition: ModelDefinition, attach: Attach): ModelDefinition {
  const build: ModelDefinition["build"] = (sim, task, parameters) => {
    const outline = definition.build(sim, task, parameters);
    const listener = attach(sim);
    sim.isFollowed ||= listener !== undefined;
    sim.onChange = together(sim.onChange, listener);
    return outline;
  };
  const watched = { ...definition, build };
  originals.set(watched, withoutListeners(definition));
  return watched;
}

/** Undoes every `listenTo`. */
export function withoutListeners(definition: ModelDefinition): ModelDefinition {
  return originals.get(definition) ?? definition;
}

function together(first: Listener | undefined, second: Listener | undefined): Listener | undefined {
  if (!first || !second) return first ?? second;
  return (...change) => {
    first(...change);
    second(...change);
  };
}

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
