// An entity that has left the model is used again, with its actor. In a long queue every entity outlives the young
// generation, and the collector would spend more time copying new ones than the kernel spends on the whole model.
import { Actor, endTask } from "./actor.js";
import { Entity, type EntityType, entityOf, renewEntity, waiting } from "./entity.js";
import type { Simulation } from "./simulation.js";

/** More can leave than ever arrive, as after a split. */
const maxSpares = 1024;

/** Ends an actor and keeps it. It stays as it is until it is needed, since an error may yet name it. */
export function retire(task: Actor): void {
  endTask(task);
  const { sim } = task;
  if (sim.spareCount === maxSpares) return;
  sim.spareCount++;
  task.nextSpare = sim.firstSpare;
  sim.firstSpare = task;
}

/** An actor with an entity that is in no count yet. */
export function takeSpare(sim: Simulation, type: EntityType, attributes: readonly number[]): Actor {
  if (sim.firstSpare === undefined) addSpare(sim, type);
  const task = sim.firstSpare as Actor;
  sim.firstSpare = task.nextSpare;
  sim.spareCount--;
  task.nextSpare = undefined;
  task.awaiting = undefined;
  task.notes = undefined;
  const entity = entityOf(task);
  entity.task = task;
  entity.type = type;
  entity.activity = waiting;
  entity.priority = 0;
  entity.entryOrder = 0;
  entity.isStandIn = false;
  entity.isNameless = false;
  for (let index = 0; index < attributes.length; index++) entity.attributes[index] = attributes[index] as number;
  sim.population++;
  return task;
}

function addSpare(sim: Simulation, type: EntityType): void {
  const blank = sim.blankAttributes as number[];
  // With no attributes there is nothing to tell copies apart.
  sim.firstSpare = new Actor(sim, new Entity(type, blank.length > 0 ? blank.slice() : blank), undefined);
  sim.spareCount++;
}

/** A new entity, on an actor of its own. */
export function spawn(sim: Simulation, type: EntityType, attributes: readonly number[]): Actor {
  const task = takeSpare(sim, type, attributes);
  renewEntity(sim, entityOf(task));
  type.inSystem.add(1, sim.clock);
  return task;
}

/** Running logic is bound to its actor, so where the two must part, it is the entity that changes actors. */
export function swapEntities(one: Actor, other: Actor): void {
  const [first, second] = [entityOf(one), entityOf(other)];
  one.entity = second;
  second.task = one;
  other.entity = first;
  first.task = other;
}
