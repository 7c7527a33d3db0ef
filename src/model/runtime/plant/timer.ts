// The time of a WAIT or a USE. It can be frozen and thawed from outside, so compiled logic never sees an interruption.
import type { Site } from "../kernel/fault.js";
import { type Actor, inRide, inWait, type Timing, timerStopped, untimed } from "./actor.js";
import { operating, setActivity, waiting } from "./entity.js";

/** WAIT. The caller yields. */
export function wait(task: Actor, time: number, site: Site): void {
  task.site = site;
  startTimer(task, task.sim.toTicks(time, site), inWait);
}

export function startTimer(task: Actor, duration: number, kind: Timing): void {
  task.timing = kind;
  if (task.frozen === 0) runTimer(task, duration);
  else task.remaining = duration;
}

function runTimer(task: Actor, duration: number): void {
  const { sim, principal } = task;
  if (task.timing !== inRide) sim.schedule(task, duration);
  if (principal.runningTimers++ === 0) {
    const { duty } = principal;
    setActivity(principal, duty === undefined ? operating : waiting);
    duty?.onTimer?.(true);
  }
  sim.onTimerRunning?.(task);
}

export function timeRemaining(task: Actor): number {
  if (task.timing === untimed) return 0;
  return task.frozen > 0 ? task.remaining : task.sim.delayOf(task);
}

/** Takes the timer away from an actor whose time is running, and returns what was left. */
export function stopTimer(task: Actor): number {
  const remaining = timeRemaining(task);
  task.sim.events.cancel(task);
  task.timing = untimed;
  timerStopped(task);
  return remaining;
}

export function freeze(task: Actor): void {
  if (task.timing !== untimed && task.frozen === 0) {
    task.remaining = timeRemaining(task);
    task.sim.events.cancel(task);
    timerStopped(task);
  }
  task.frozen++;
  task.helpers?.forEach(freeze);
}

export function thaw(task: Actor): void {
  if (--task.frozen === 0 && task.timing !== untimed) runTimer(task, task.remaining);
  task.helpers?.forEach(thaw);
}
