import type { Site } from "../kernel/fault.js";
import { beginTask, endTask, type Steps, Task, wake } from "../kernel/task.js";
import { freeze, startTimer, thaw, toDuration } from "../kernel/timer.js";
import type { Alternatives, Need } from "./demand.js";
import { freeWhere } from "./free.js";
import { fillShape, getOne, request, type Shape } from "./requests.js";

/** USE with one term. */
export function useOne(task: Task, wanted: Need, site: Site): Steps {
  return wanted.quantity === 1 ? useUnit(task, wanted, site) : usePool(task, wanted, site);
}

/** USE with AND or OR. */
export function useMany(task: Task, shape: Shape, needs: readonly Need[], site: Site): Steps {
  const parts = fillShape(shape, needs);
  return parts.length === 1 ? usePart(task, parts[0] as Alternatives, site) : useSideBySide(task, parts, site);
}

function usePart(task: Task, alternatives: Alternatives, site: Site): Steps {
  const [only, other] = alternatives.flat();
  return only && !other ? useOne(task, only, site) : useAlternative(task, alternatives, site);
}

function durationOf({ time }: Need, site: Site): number {
  return toDuration(time?.() ?? 0, site);
}

/** Frees the units captured after the request of age `since`. */
function freeSince(task: Task, since: number): void {
  freeWhere(task, Infinity, ({ order }) => order > since);
}

function* useUnit(task: Task, wanted: Need, site: Site): Steps {
  const since = task.sim.nextOrder();
  if (getOne(task, wanted, site)) yield;
  task.site = site;
  startTimer(task, durationOf(wanted, site), "use");
  yield;
  freeSince(task, since);
}

/** n units for a time t are n times t of work, which starts with the first unit and is shared by those that follow. */
function* usePool(task: Task, wanted: Need, site: Site): Steps {
  if (wanted.quantity === 0) return;
  const since = task.sim.nextOrder();
  const before = task.holdings?.length ?? 0;
  const working = (): number => (task.holdings?.length ?? 0) - before;
  const pool = request(task, [[[wanted]]], site);
  let awaitsFirst = working() === 0;
  pool.onProgress = () => {
    if (task.timing) {
      freeze(task);
      task.remaining = (task.remaining * (working() - 1)) / working();
      thaw(task);
    } else if (awaitsFirst) {
      awaitsFirst = false;
      task.sim.schedule(task, 0);
    }
  };
  if (awaitsFirst) yield;
  const time = durationOf(wanted, site);
  startTimer(task, pool.isOpen ? (time * wanted.quantity) / working() : time, "use");
  yield;
  pool.withdraw();
  task.awaiting = undefined;
  freeSince(task, since);
}

/** The needs of the chosen alternative start together, and each is freed when its own time is up. */
function* useAlternative(task: Task, alternatives: Alternatives, site: Site): Steps {
  const since = task.sim.nextOrder();
  const made = request(task, [alternatives], site);
  if (made.isOpen) yield;
  const terms = (made.demands[0]?.chosen ?? [])
    .filter(({ quantity }) => quantity > 0)
    .map((term) => ({ ...term, end: durationOf(term, site) }))
    .sort((left, right) => left.end - right.end);
  let elapsed = 0;
  for (const { resource, quantity, end } of terms) {
    startTimer(task, end - elapsed, "use");
    yield;
    elapsed = end;
    freeWhere(task, quantity, ({ order, unit }) => order > since && unit.resource === resource);
  }
}

function* useSideBySide(task: Task, parts: readonly Alternatives[], site: Site): Steps {
  let running = parts.length;
  function* help(helper: Task, part: Alternatives): Steps {
    yield* usePart(helper, part, site);
    endTask(helper);
    if (--running === 0) wake(task);
  }
  task.site = site;
  task.helpers = parts.map((part) => {
    const helper = new Task(task.sim, task.entity, task.here, task.role);
    helper.principal = task;
    return beginTask(helper, help(helper, part), site);
  });
  for (const helper of task.helpers) helper.fire();
  yield;
  task.helpers = undefined;
}
