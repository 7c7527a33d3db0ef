import { precedes } from "../kernel/priority.js";
import { isAhead, type Ticket } from "../kernel/waiting-line.js";
import type { Resource, Waiter } from "./resource.js";
import type { Simulation } from "./simulation.js";

/** Serves the waiters of the resources that have changed, best rank first, until none can be served. */
export function serveWaiters(sim: Simulation): void {
  for (;;) {
    let best: Ticket<Waiter> | undefined;
    for (let resource = sim.firstUnsettledResource; resource !== undefined; resource = resource.nextUnsettled) {
      const { contest, dispatcher } = resource;
      const favourite = dispatcher?.favourite === undefined ? favouriteOf(resource) : dispatcher.favourite();
      if (favourite !== undefined && !precedes(best, favourite.priority, favourite.order)) best = favourite;
      if (contest !== undefined) best = contest.bestClaimant(best);
    }
    if (best === undefined) break;
    best.item.serve();
  }
  for (let resource = sim.firstUnsettledResource; resource !== undefined; ) {
    const next = resource.nextUnsettled;
    resource.nextUnsettled = undefined;
    resource.isUnsettled = false;
    resource = next;
  }
  sim.firstUnsettledResource = undefined;
}

function favouriteOf({ line, jointLines }: Resource): Ticket<Waiter> | undefined {
  const { first } = line;
  let favourite = first !== undefined && first.item.canBeServed() === true ? first : undefined;
  if (jointLines === undefined) return favourite;
  for (const { first: rival } of jointLines) {
    if (rival === undefined || (favourite !== undefined && !isAhead(rival, favourite))) continue;
    if (rival.item.canBeServed()) favourite = rival;
  }
  return favourite;
}

export function settleResources(sim: Simulation): void {
  if (sim.firstUnsettledResource !== undefined) serveWaiters(sim);
}
