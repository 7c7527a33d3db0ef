// Taking a unit away from its holder.
import { outranks, precedes } from "../kernel/priority.js";
import { endTask, type Task } from "../kernel/task.js";
import { canLoseResource } from "../kernel/timer.js";
import { type Holding, type Resource, type ResourceUnit, reclaim, surrender, vacate } from "./resource.js";

/** Whether a request by `task` may take the holder's unit. A downtime that asks for a repairer counts as an entity. */
function canSeize(task: Task, priority: number, holder: Holding): boolean {
  const isOwn = holder.task.principal === task.principal;
  return !isOwn && outranks(priority, holder.priority, holder.downtime ? 2 : 1) && canLoseResource(holder.task);
}

/** Whether a holding that waits for its own unit may have it now. */
export function canTakeBack({ task, unit: { holder }, priority, downtime }: Holding): boolean {
  if (!holder) return true;
  return downtime && holder.downtime ? outranks(priority, holder.priority) : canSeize(task, priority, holder);
}

export function countSeizable(task: Task, priority: number, { units }: Resource): number {
  return units.reduce((count, { holder }) => count + (holder && canSeize(task, priority, holder) ? 1 : 0), 0);
}

/** The unit whose holder has the lowest priority, and of those the latest. */
export function weakestUnit(task: Task, priority: number, { units }: Resource): ResourceUnit | undefined {
  let weakest: Holding | undefined;
  for (const { holder } of units) {
    if (!holder || !canSeize(task, priority, holder)) continue;
    if (!weakest || precedes(weakest, holder.priority, holder.order)) weakest = holder;
  }
  return weakest?.unit;
}

/** Frees a unit of its holder, who waits to get it back. */
export function dispossess(holder: Holding): void {
  surrender(holder);
  reclaim(holder);
}

/** A downtime that another one preempts is dropped, with its remaining time and logic. */
export function abandonDowntime(holder: Holding): void {
  abandon(holder.task);
  vacate(holder);
  holder.downtime?.onAbandoned?.();
}

function abandon(task: Task): void {
  if (!task.steps) return;
  task.sim.events.cancel(task);
  task.awaiting?.withdraw();
  task.helpers?.forEach(abandon);
  task.holdings?.forEach(vacate);
  endTask(task);
}
