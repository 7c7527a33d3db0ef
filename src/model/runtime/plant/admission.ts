import { lowestPreemptivePriority } from "../kernel/priority.js";
import { tryToServe } from "./claims.js";
import type { Location } from "./location.js";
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
