// Subroutine calls, ACTIVATE, and the guards against logic that never ends.
import type { Site } from "../../kernel/fault.js";
import { maxCallDepth } from "../../kernel/limits.js";
import { recursionTooDeep } from "../../kernel/scheduler.js";
import type { Steps } from "../../kernel/task.js";
import { Actor, beginTask, endTask, Note, wait, wake } from "../../plant/actor.js";

/** Runs at each pass of a loop, and at each GOTO. */
export function countPass(task: Actor, site: Site): void {
  task.sim.countSteps(1, site);
}

/** The depth of a call made at `depth`. */
export function deeper(task: Actor, depth: number, site: Site): number {
  if (depth >= maxCallDepth) throw recursionTooDeep(site);
  task.sim.countSteps(1, site);
  return depth + 1;
}

class Threads {
  count = 0;
}

export const threadOf = new Note<number>();

/** Comes first in every logic, in a model that uses THREADNUM(). */
export function beginThread(task: Actor): void {
  threadOf.set(task, ++task.sim.part(Threads).count);
}

/** THREADNUM(). */
export function threadNumber(task: Actor): number {
  return threadOf.of(task) ?? 0;
}

type Subroutine = (task: Actor, depth: number, ...args: number[]) => Steps<unknown> | number | undefined;

/** ACTIVATE. The new process starts once the caller yields. */
export function activate({ sim }: Actor, name: string, body: Subroutine, args: readonly number[], site: Site): void {
  const task = new Actor(sim, undefined, undefined, `the activated subroutine ${name}`);
  wake(beginTask(task, runActivated(task, body, args), site));
}

function* runActivated(task: Actor, body: Subroutine, args: readonly number[]): Steps {
  beginThread(task);
  const outcome = body(task, 1, ...args);
  if (typeof outcome === "object") yield* outcome;
  endTask(task);
}

/** Whether a typed subroutine called as a statement is a WAIT, as in operation and downtime logic. */
const waitsOnResults = new Note<boolean>();

/** Comes first in every logic, in a model whose subroutines call typed ones as statements. */
export function setWaitsOnResults(task: Actor, waits: boolean): void {
  waitsOnResults.set(task, waits);
}

/** A typed subroutine called as a statement. Returns true if that is a WAIT for this caller, who must then yield. */
export function waitOnResult(task: Actor, result: number, site: Site): boolean {
  const waits = waitsOnResults.of(task) ?? false;
  if (waits) wait(task, result, site);
  return waits;
}

/** Runs, for logic that cannot wait, a subroutine that is resumable only on account of `waitOnResult`. */
export function withoutWaiting<Result>(task: Actor, steps: Steps<Result>): Result {
  const waits = waitsOnResults.of(task);
  waitsOnResults.set(task, undefined);
  const { value } = steps.next();
  waitsOnResults.set(task, waits);
  return value as Result;
}

/** Stands in for an expression that is normally put off, but had to be evaluated at once because it waits. */
export function evaluated(value: number): () => number {
  return () => value;
}
