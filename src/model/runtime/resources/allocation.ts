import { isAhead } from "../kernel/keyed-line.js";
import { precedes } from "../kernel/priority.js";
import type { Simulation } from "../kernel/simulation.js";
import { wake } from "../kernel/task.js";
import { thaw } from "../kernel/timer.js";
import type { Ticket } from "../kernel/waiting-line.js";
import type { Demand } from "./demand.js";
import { Holding, type Resource } from "./resource.js";
import { abandonDowntime, canTakeBack, dispossess } from "./seizure.js";

type Waiter = Ticket<Demand> | Ticket<Holding>;

/** Serves the waiters of the resources that have changed, best rank first, until none can be served. */
export function settleResources({ unsettledResources }: Simulation): void {
  if (unsettledResources.length > 0) serveWaiters(unsettledResources);
}

function serveWaiters(resources: Resource[]): void {
  for (let best = bestWaiter(resources); best !== undefined; best = bestWaiter(resources)) {
    const { item } = best;
    if (item instanceof Holding) {
      giveUnit(item);
    } else {
      item.advance();
      item.request.progressed();
    }
  }
  for (let resource = resources.pop(); resource; resource = resources.pop()) resource.isUnsettled = false;
}

function bestWaiter(resources: readonly Resource[]): Waiter | undefined {
  let best: Waiter | undefined;
  for (let index = 0; index < resources.length; index++) {
    const { lines, wantedUnits, serveKey } = resources[index] as Resource;
    let favourite: Ticket<Demand> | undefined;
    for (const { first } of lines.values()) {
      if (!first) continue;
      const isBetter =
        !favourite || (serveKey ? isAhead(first, favourite) : !precedes(favourite, first.priority, first.order));
      if (isBetter && first.item.canAdvance) favourite = first;
    }
    if (favourite && !precedes(best, favourite.priority, favourite.order)) best = favourite;
    if (wantedUnits.size === 0) continue;
    for (const { claimants } of wantedUnits) {
      const { first } = claimants;
      if (first && !precedes(best, first.priority, first.order) && canTakeBack(first.item)) best = first;
    }
  }
  return best;
}

function giveUnit(holding: Holding): void {
  const { unit, task } = holding;
  if (unit.holder?.downtime && holding.downtime) abandonDowntime(unit.holder);
  else if (unit.holder) dispossess(unit.holder);
  unit.unqueue(holding);
  unit.setHolder(holding);
  // Only a downtime that has not begun waits for a unit without being frozen.
  if (task.frozen > 0) thaw(task);
  else wake(task);
}
