// Handing the places and the units that have come free to those who wait for them.
import { lowestPreemptivePriority, precedes } from "../kernel/priority.js";
import { isAhead, type Ticket } from "../kernel/waiting-line.js";
import { tryToServe } from "./claims.js";
import type { Location } from "./location.js";
import type { Resource, Waiter } from "./resource.js";
import type { Simulation } from "./simulation.js";

/** Hands out whatever has come free. It runs after each event, and wakes actors but runs no logic. */
export function settle(sim: Simulation): void {
  do {
    // Settling one location may add others.
    for (let location = sim.firstUnsettled; location !== undefined; ) {
      admitWaiters(location);
      const next = location.nextUnsettled;
      location.nextUnsettled = undefined;
      location.isUnsettled = false;
      location = next;
    }
    sim.firstUnsettled = undefined;
    sim.lastUnsettled = undefined;
    if (sim.firstUnsettledResource !== undefined) sim.serveWaiters?.(sim);
  } while (sim.firstUnsettled !== undefined);
}

function admitWaiters(location: Location): void {
  for (;;) {
    if (location.contenders > 0) location.contest?.settle();
    const { front } = location;
    if (front === undefined) return;
    const mayGo = location.taken < location.places || front.item.chooser !== undefined;
    if (mayGo && tryToServe(front.item)) continue;
    if (front.priority < lowestPreemptivePriority || !location.contest?.preempt()) return;
  }
}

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
