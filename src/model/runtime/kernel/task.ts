import { type Happening, unscheduled } from "./events.js";
import type { Site } from "./fault.js";
import { zeros } from "./numbers.js";
import { noTime } from "./time.js";

/** Logic in progress. It yields once it has arranged to be woken, or has given its task something else to do at once. */
export type Steps<Result = void> = Generator<"replaced" | undefined, Result, undefined>;

/** The stage of a task that has nothing to do but its steps. */
export function noStage(): boolean {
  return false;
}

/** One thread of logic, which is its own wake-up event. When it wakes it runs what is left of its steps, then its stage. */
export abstract class Task implements Happening {
  time = noTime;
  residue = noTime;
  order = 0;
  position = unscheduled;
  later: Happening | undefined = undefined;

  slot = 0;
  steps: Steps<unknown> | undefined = undefined;
  /** A state machine, which goes on from `step` with its `locals`. It returns true if the task goes on at once. */
  stage: (task: this) => boolean = noStage;
  step = 0;
  locals: number[] | undefined = undefined;
  /** The statement that it last waited at. */
  site: Site = 0;

  get isScheduled(): boolean {
    return this.position !== unscheduled;
  }

  abstract fire(): void;
}

/** Runs a task until it waits or ends. */
export function runTask<Own extends Task>(task: Own): void {
  while ((task.steps === undefined ? task.stage(task) : runSteps(task, task.steps)) === true);
}

function runSteps(task: Task, steps: Steps<unknown>): boolean {
  const { done, value } = steps.next();
  if (!done) return value === "replaced";
  // Steps may hand over to others as their last act.
  if (task.steps === steps) task.steps = undefined;
  return true;
}

/** Ends a stage's turn. It goes on from `step` when its task next wakes. */
export function resumeAt(task: Task, step: number): boolean {
  task.step = step;
  return false;
}

/** Ends a stage's turn. It goes on from `step` once `steps` are done. */
export function resumeAfter(task: Task, steps: Steps<unknown>, step: number): boolean {
  task.steps = steps;
  task.step = step;
  return true;
}

/** The locals of the running stage, which are 0 at its start. */
export function localsOf(task: Task, count: number): number[] {
  if (task.locals === undefined || task.locals.length < count) task.locals = zeros(count);
  else if (task.step === 0) for (let index = 0; index < count; index++) task.locals[index] = 0;
  return task.locals;
}
