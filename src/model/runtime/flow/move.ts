import { Fault, type Site } from "../kernel/fault.js";
import type { Steps, Task } from "../kernel/task.js";
import { wait } from "../kernel/timer.js";
import type { Need } from "../resources/demand.js";
import { freeHolding } from "../resources/free.js";
import { request } from "../resources/requests.js";
import { entityOf } from "./entity.js";

/** MOVE FOR. The caller yields. */
export function moveFor(task: Task, time: number, site: Site): void {
  if (task.movesMade?.includes(site)) {
    throw new Fault("moved-twice", "An entity may meet a move statement only once in one move.", site);
  }
  if (task.movesMade) task.movesMade.push(site);
  else task.movesMade = [site];
  const entity = entityOf(task);
  entity.place?.unseat(entity);
  task.here = task.target ?? task.pickup?.here;
  wait(task, time, site);
}

/** MOVE WITH: travels with one of `choices`, which it captures unless it owns one already. */
export function* moveWith(task: Task, choices: readonly Need[], time: () => number, frees: boolean, site: Site): Steps {
  let carrier = task.holdings?.findLast(({ unit }) => choices.some(({ resource }) => resource === unit.resource));
  if (!carrier) {
    const alternatives = choices.map((choice) => [choice]);
    if (request(task, [alternatives], site).isOpen) yield;
    carrier = task.holdings?.at(-1);
  }
  moveFor(task, time(), site);
  yield;
  if (frees && carrier) freeHolding(carrier);
}
