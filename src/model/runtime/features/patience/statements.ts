// GET, JOINTLY GET and WAIT UNTIL with IN. Each returns true if the caller must yield, until it is served or gives up.
import type { Site } from "../../kernel/fault.js";
import { type Actor, wake } from "../../plant/actor.js";
import { beginRequest } from "../../plant/demand.js";
import { type Condition, waitUntil } from "../conditions/conditions.js";
import { freeWhere } from "../requests/free.js";
import { awaitAll, pursue, pursueAll } from "../requests/requests.js";
import type { Want } from "../requests/wants.js";
import { Deadline } from "./deadlines.js";

export function getWithin(task: Actor, wants: readonly Want[], limit: number, site: Site): boolean {
  const ticks = task.sim.toTicks(limit, site);
  beginRequest(task, site);
  const since = task.sim.nextOrder();
  const only = wants.length === 1 ? pursue(task, wants[0] as Want) : undefined;
  if (only !== undefined) {
    task.awaiting = only;
    only.onProgress = () => only.isMet && onMet();
  } else {
    const demands = wants.length === 1 ? [] : pursueAll(task, wants);
    if (demands.length === 0) return false;
    awaitAll(task, demands, onMet);
  }
  function onMet(): void {
    deadline.cancel();
    wake(task);
  }
  const deadline = new Deadline(task, ticks, site, (wait) => {
    wait.withdraw();
    wake(task);
    freeWhere(task, Infinity, ({ order }) => order > since);
  });
  return true;
}

export function waitUntilWithin(
  task: Actor,
  limit: number,
  condition: Condition,
  site: Site,
  subscripts?: readonly number[],
): boolean {
  const ticks = task.sim.toTicks(limit, site);
  if (!waitUntil(task, condition, site, subscripts)) return false;
  new Deadline(task, ticks, site, (wait) => {
    wait.withdraw();
    wake(task);
  });
  return true;
}
