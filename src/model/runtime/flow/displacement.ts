// What happens to an entity or a downtime that loses its location.
import { returningPriority } from "../kernel/priority.js";
import { runLogic, type Steps, type Task, wake } from "../kernel/task.js";
import { freeze, startTimer, stopTimer, thaw } from "../kernel/timer.js";
import type { Ticket } from "../kernel/waiting-line.js";
import { reclaim, surrender } from "../resources/resource.js";
import { type Entity, entityOf } from "./entity.js";
import { finishRecord } from "./journey.js";
import type { LocationUnit, Outage } from "./location.js";
import { nextRecord, type ProcessRecord } from "./records.js";

/** Stops a task's time and takes its resources away. */
function suspend(task: Task): void {
  freeze(task);
  task.holdings?.forEach(surrender);
}

/** Undoes `suspend`. The time runs again once the very same units are back. */
export function reinstate(task: Task): void {
  task.holdings?.forEach(reclaim);
  thaw(task);
}

/** Makes an occupant give up its place: at once, or through its preemption record if it has one. */
export function evict(entity: Entity, preemptor: number, timeLeft: number): void {
  const task = entity.task as Task;
  const record = nextRecord((entity.place as LocationUnit).location.preemptionRecords, entity.type, task.record);
  // A setup that is cut off is a preempted downtime, which no record handles.
  if (!record || task.downtime) {
    displace(task);
    return;
  }
  entity.isYielding = true;
  task.preemption = { preemptor, timeLeft };
  task.steps = runPreemptionRecord(task, record, task.steps, stopTimer(task));
  wake(task);
}

function* runPreemptionRecord(task: Task, record: ProcessRecord, interrupted: Task["steps"], left: number): Steps {
  const { record: ordinaryRecord, site, thread } = task;
  task.record = record;
  yield* runLogic(task, record.operation);
  if (record.blocks.length > 0) return yield* finishRecord(task, record);
  task.record = ordinaryRecord;
  task.site = site;
  task.thread = thread;
  task.steps = interrupted;
  startTimer(task, left, "wait");
  if (entityOf(task).place) displace(task);
  // It is the interrupted logic that wakes, so this never returns.
  yield;
}

function displace(task: Task): void {
  const entity = entityOf(task);
  const unit = entity.place as LocationUnit;
  suspend(task);
  unit.displaced.add(task, returningPriority(entity.priority), entity.entryOrder);
  unit.location.contenders++;
  unit.unseat(entity);
}

export function restore(unit: LocationUnit, ticket: Ticket<Task>): void {
  unit.displaced.remove(ticket);
  unit.location.contenders--;
  unit.reserve();
  unit.seat(entityOf(ticket.item));
  for (const observer of unit.observers) observer.restored?.(ticket.item);
  reinstate(ticket.item);
}

export function interruptOutage(unit: LocationUnit, outage: Outage): void {
  suspend(outage.task);
  queueOutage(unit, outage, returningPriority(outage.priority));
  unit.endOutage(outage);
}

export function queueOutage(unit: LocationUnit, outage: Outage, priority: number): void {
  unit.dueOutages.add(outage, priority, outage.order);
  unit.location.contenders++;
  unit.location.unsettle();
}
