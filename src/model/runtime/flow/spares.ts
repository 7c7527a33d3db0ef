// An entity that has exited is used again, with its task. In a long queue every entity outlives the young generation,
// and the collector would spend more time copying new ones than the kernel spends on the whole model.
import type { Simulation } from "../kernel/simulation.js";
import { Task } from "../kernel/task.js";
import { admitToSystem, createEntity, type EntityType, entityOf } from "./entity.js";
import type { LocationUnit } from "./location.js";

/** More can exit than ever arrive, as after a split. */
const maxSpares = 1024;

/** Keeps an ended task and its entity. They stay as they are until they are needed, since an error may yet name them. */
export function keepAsSpare(task: Task): void {
  const { spares } = task.sim;
  if (spares.length < maxSpares) spares[spares.length] = task;
}

/** A new entity, on a task of its own. */
export function spawn(
  sim: Simulation,
  type: EntityType,
  attributes: readonly number[],
  here: LocationUnit | undefined,
): Task {
  const task = sim.spares.pop();
  if (task === undefined) return new Task(sim, createEntity(sim, type, attributes), here);
  task.here = here;
  task.record = undefined;
  task.movesMade = undefined;
  task.preemption = undefined;
  task.waitsOnResults = false;
  task.thread = 0;

  const entity = entityOf(task);
  entity.type = type;
  entity.id = admitToSystem(sim, type);
  entity.priority = 0;
  entity.entryOrder = 0;
  entity.isNameless = false;
  entity.restartTimes(sim.clock);
  for (let index = 0; index < attributes.length; index++) entity.attributes[index] = attributes[index] as number;
  return task;
}
