import { precedes } from "../kernel/priority.js";
import { isAhead, type Ticket, type WaitingLine } from "../kernel/waiting-line.js";
import type { Resource, Waiter } from "./resource.js";
import type { Simulation } from "./simulation.js";

/** Serves the waiters of the resources that have changed, best rank first, until none can be served. */
export function settleResources({ unsettledResources }: Simulation): void {
  if (unsettledResources.length > 0) serveWaiters(unsettledResources);
}

export function serveWaiters(resources: Resource[]): void {
  for (let best = bestWaiter(resources); best !== undefined; best = bestWaiter(resources)) best.item.serve();
  while (resources.length > 0) (resources.pop() as Resource).isUnsettled = false;
}

function bestWaiter(resources: readonly Resource[]): Ticket<Waiter> | undefined {
  let best: Ticket<Waiter> | undefined;
  for (let index = 0; index < resources.length; index++) {
    const { lines, contest, dispatcher } = resources[index] as Resource;
    const favourite = dispatcher?.favourite === undefined ? favouriteIn(lines) : dispatcher.favourite();
    if (favourite !== undefined && !precedes(best, favourite.priority, favourite.order)) best = favourite;
    if (contest !== undefined) best = contest.bestClaimant(best);
  }
  return best;
}

function favouriteIn(lines: readonly WaitingLine<Waiter>[]): Ticket<Waiter> | undefined {
  let favourite: Ticket<Waiter> | undefined;
  for (let index = 0; index < lines.length; index++) {
    const { first } = lines[index] as WaitingLine<Waiter>;
    if (first === undefined || (favourite !== undefined && !isAhead(first, favourite))) continue;
    if (first.item.canBeServed()) favourite = first;
  }
  return favourite;
}
