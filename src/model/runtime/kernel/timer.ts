// The time of a WAIT or a USE. Preemption freezes and thaws it from outside, so compiled logic never sees an interruption.
import { setActivity } from "../flow/entity.js";
import type { Holding } from "../resources/resource.js";
import { Fault, type Site } from "./fault.js";
import { lowestPreemptivePriority } from "./priority.js";
import { type Task, timerStopped } from "./task.js";

/** A time as a duration: a negative one is 0. */
export function toDuration(time: number, site: Site): number {
  if (time < Infinity) return Math.max(time, 0);
  throw new Fault("invalid-time", `A time must be a finite number, not ${time}.`, site);
}

/** WAIT. The caller yields. */
export function wait(task: Task, time: number, site: Site): void {
  task.site = site;
  startTimer(task, toDuration(time, site), "wait");
}

export function startTimer(task: Task, duration: number, kind: "wait" | "use"): void {
  task.timing = kind;
  if (task.frozen === 0) runTimer(task, duration);
  else task.remaining = duration;
}

function runTimer(task: Task, duration: number): void {
  const { principal } = task;
  task.sim.schedule(task, duration);
  if (principal.runningTimers++ === 0) setActivity(principal, principal.downtime ? "waiting" : "operating");
  if (principal.inMoveLogic) return;
  // A preemptive request that came when this task could not be interrupted gets its chance now.
  principal.here?.location.reconsiderPreemption();
  principal.downtimeHolding?.unit.resource.unsettle();
  if (task.holdings) reconsiderHoldings(task.holdings);
  if (principal !== task && principal.holdings) reconsiderHoldings(principal.holdings);
}

function reconsiderHoldings(holdings: readonly Holding[]): void {
  for (const { unit } of holdings) {
    if (unit.resource.highestPriorityAsked >= lowestPreemptivePriority) unit.resource.unsettle();
  }
}

export function timeRemaining(task: Task): number {
  if (!task.timing) return 0;
  return task.frozen > 0 ? task.remaining : task.time - task.sim.clock;
}

/** Takes the timer away from a task whose time is running, and returns what was left. */
export function stopTimer(task: Task): number {
  const remaining = timeRemaining(task);
  task.sim.events.cancel(task);
  task.timing = undefined;
  timerStopped(task);
  return remaining;
}

export function freeze(task: Task): void {
  if (task.timing && task.frozen === 0) {
    task.remaining = timeRemaining(task);
    task.sim.events.cancel(task);
    timerStopped(task);
  }
  task.frozen++;
  task.helpers?.forEach(freeze);
}

export function thaw(task: Task): void {
  if (--task.frozen === 0 && task.timing) runTimer(task, task.remaining);
  task.helpers?.forEach(thaw);
}

/** A time that ends at this very instant is left to end. */
function hasTimeLeft(task: Task): boolean {
  return timeRemaining(task) > 0 || (task.helpers?.some(hasTimeLeft) ?? false);
}

export function canLoseResource(task: Task): boolean {
  return !task.principal.inMoveLogic && !task.entity?.isYielding && hasTimeLeft(task);
}

export function canLoseLocation(task: Task): boolean {
  return task.timing === "wait" && task.frozen === 0 && canLoseResource(task);
}
