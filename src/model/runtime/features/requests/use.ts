// USE. For one unit the compiler writes out `getUnits`, `startUse` and `freeLatest`, as `useOne` does.

import type { Site } from "../../kernel/fault.js";
import type { Steps } from "../../kernel/task.js";
import { Actor, beginTask, endTask, freeze, inUse, startTimer, thaw, untimed, wake } from "../../plant/actor.js";
import { beginRequest, type Demand, getUnits } from "../../plant/demand.js";
import { freeLatest, freeWhere } from "./free.js";
import { captureBest, type Need, pursue, Want, WholeDemand } from "./wants.js";

/** The caller yields. */
export function startUse(task: Actor, time: number, site: Site): void {
  task.site = site;
  startTimer(task, task.sim.toTicks(time, site), inUse);
}

/** Follows a capture. Returns true if the caller must yield until the units that are on their way have come. */
export function awaitUnits(task: Actor): boolean {
  if (task.frozen === 0) return false;
  startTimer(task, 0, inUse);
  // From now on they can be preempted.
  for (const { unit } of task.holdings ?? []) unit.resource.unsettle();
  task.duty?.holding?.unit.resource.unsettle();
  return true;
}

/** USE with one term. */
export function* useOne(task: Actor, wanted: Need, site: Site): Steps {
  if (wanted.quantity !== 1) return yield* usePool(task, wanted, site);
  if (getUnits(task, wanted.resource, 1, wanted.priority, site)) yield;
  if (awaitUnits(task)) yield;
  startUse(task, wanted.time?.() ?? 0, site);
  yield;
  freeLatest(task);
}

/** USE with AND or OR. */
export function useWants(task: Actor, wants: readonly Want[], site: Site): Steps {
  return wants.length === 1 ? useWant(task, wants[0] as Want, site) : useSideBySide(task, wants, site);
}

function useWant(task: Actor, wanted: Want, site: Site): Steps {
  return wanted.piecemeal ? useOne(task, wanted.piecemeal, site) : useAlternative(task, wanted, site);
}

function durationOf({ time, resource }: Need, site: Site): number {
  return resource.sim.toTicks(time?.() ?? 0, site);
}

/** n units for a time t are n times t of work, which starts with the first unit and is shared by those that follow. */
function* usePool(task: Actor, wanted: Need, site: Site): Steps {
  if (wanted.quantity === 0) return;
  const since = task.sim.nextOrder();
  const { resource, quantity } = wanted;
  let working = 0;
  let awaitsFirst = false;
  function join(): void {
    working++;
    if (task.timing !== untimed) {
      freeze(task);
      task.remaining = (task.remaining * (working - 1)) / working;
      thaw(task);
    } else if (awaitsFirst) {
      awaitsFirst = false;
      task.sim.schedule(task, 0);
    }
  }
  beginRequest(task, site);
  const travels = resource.dispatcher?.gather !== undefined;
  resource.dispatcher?.gather?.(task, join);
  const pool = pursue(task, new Want([[wanted]], false)) as Demand | undefined;
  if (!travels) working = quantity - (pool?.missing ?? 0);
  if (pool) pool.onProgress = () => travels || join();
  task.awaiting = pool;
  awaitsFirst = working === 0;
  if (awaitsFirst) yield;
  const time = durationOf(wanted, site);
  startTimer(task, working < quantity ? (time * quantity) / working : time, inUse);
  yield;
  pool?.withdraw();
  resource.dispatcher?.gather?.(task, undefined);
  task.awaiting = undefined;
  freeWhere(task, Infinity, ({ order }) => order > since);
}

/** The needs of the chosen alternative start together, and each is freed when its own time is up. */
function* useAlternative(task: Actor, wanted: Want, site: Site): Steps {
  const since = task.sim.nextOrder();
  beginRequest(task, site);
  let chosen = captureBest(task, wanted);
  if (!chosen) {
    const demand = new WholeDemand(task, wanted);
    task.awaiting = demand;
    yield;
    chosen = demand.chosen ?? [];
  }
  if (awaitUnits(task)) yield;
  const terms = chosen
    .filter(({ quantity }) => quantity > 0)
    .map((term) => ({ term, end: durationOf(term, site) }))
    .sort((left, right) => left.end - right.end);
  const cutOffs = task.duty?.cutOffs;
  let elapsed = 0;
  for (const [index, { term, end }] of terms.entries()) {
    if (task.duty?.cutOffs === cutOffs) {
      startTimer(task, end - elapsed, inUse);
      yield;
    }
    elapsed = end;
    // After a handover, the units may be others than those of the term, and more of them.
    const isLast = index === terms.length - 1;
    freeWhere(
      task,
      isLast ? Infinity : term.quantity,
      ({ order, unit, engagement }) =>
        order > since && (isLast || (engagement?.standsFor ?? unit.resource) === term.resource),
    );
  }
}

function* help(helper: Actor, wanted: Want, site: Site, onDone: () => void): Steps {
  yield* useWant(helper, wanted, site);
  endTask(helper);
  onDone();
}

function* useSideBySide(task: Actor, wants: readonly Want[], site: Site): Steps {
  let running = wants.length;
  function onDone(): void {
    if (--running === 0) wake(task);
  }
  task.site = site;
  task.helpers = wants.map((wanted) => {
    const helper = new Actor(task.sim, task.entity, task.here, task.role);
    helper.principal = task;
    return beginTask(helper, help(helper, wanted, site, onDone), site);
  });
  for (const helper of task.helpers) helper.fire();
  yield;
  task.helpers = undefined;
}
