// Subroutine calls, ACTIVATE, and the guards against logic that never ends.
import { Fault, type Site, withCommas } from "../kernel/fault.js";
import { maxCallDepth } from "../kernel/limits.js";
import { beginTask, endTask, type Steps, Task, wake } from "../kernel/task.js";
import { wait } from "../kernel/timer.js";

/** Runs at each pass of a loop, and at each GOTO. */
export function countPass(task: Task, site: Site): void {
  task.sim.countSteps(1, site);
}

/** The depth of a call made at `depth`. */
export function deeper(task: Task, depth: number, site: Site): number {
  if (depth >= maxCallDepth) throw recursionTooDeep(site);
  task.sim.countSteps(1, site);
  return depth + 1;
}

export function recursionTooDeep(site: Site): Fault {
  const reason = `Subroutine calls are nested too deeply; the limit is ${withCommas(maxCallDepth)}.`;
  return new Fault("recursion-too-deep", reason, site);
}

export function beginThread(task: Task): void {
  task.thread = ++task.sim.threads;
}

type Subroutine = (task: Task, depth: number, ...args: number[]) => Steps<unknown> | number | undefined;

/** ACTIVATE. The new process starts once the caller yields. */
export function activate({ sim }: Task, name: string, body: Subroutine, args: readonly number[], site: Site): void {
  const task = new Task(sim, undefined, undefined, `the activated subroutine ${name}`);
  wake(beginTask(task, runActivated(task, body, args), site));
}

function* runActivated(task: Task, body: Subroutine, args: readonly number[]): Steps {
  beginThread(task);
  const outcome = body(task, 1, ...args);
  if (typeof outcome === "object") yield* outcome;
  endTask(task);
}

/** A typed subroutine called as a statement. Returns true if that is a WAIT for this caller, who must then yield. */
export function waitOnResult(task: Task, result: number, site: Site): boolean {
  if (task.waitsOnResults) wait(task, result, site);
  return task.waitsOnResults;
}

/** Runs, for logic that cannot wait, a subroutine that is resumable only on account of `waitOnResult`. */
export function withoutWaiting<Result>(task: Task, steps: Steps<Result>): Result {
  const { waitsOnResults } = task;
  task.waitsOnResults = false;
  const { value } = steps.next();
  task.waitsOnResults = waitsOnResults;
  return value as Result;
}

/** Stands in for an expression that is normally put off, but had to be evaluated at once because it waits. */
export function evaluated(value: number): () => number {
  return () => value;
}
