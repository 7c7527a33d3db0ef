// GET and JOINTLY GET, with more than one term.

import type { Site } from "../../kernel/fault.js";
import { type Actor, wake } from "../../plant/actor.js";
import { beginRequest, captureUpTo, Demand } from "../../plant/demand.js";
import { captureBest, type Want, WholeDemand } from "./wants.js";

/** Captures what can be had of a want now, and returns the wait for the rest. It follows `beginRequest`. */
export function pursue(task: Actor, wanted: Want): Demand | WholeDemand | undefined {
  if (wanted.piecemeal === undefined) return captureBest(task, wanted) ? undefined : new WholeDemand(task, wanted);
  const { resource, quantity, priority } = wanted.piecemeal;
  const missing = captureUpTo(task, resource, quantity, priority);
  return missing > 0 ? new Demand(task, resource).enlist(missing, priority) : undefined;
}

/** Returns true if the caller must yield until it is served. */
export function getWant(task: Actor, wanted: Want, site: Site): boolean {
  beginRequest(task, site);
  task.awaiting = pursue(task, wanted);
  return task.awaiting !== undefined;
}

/** For the operands of AND, which are served apart. Returns true if the caller must yield until all are. */
export function getWants(task: Actor, wants: readonly Want[], site: Site): boolean {
  beginRequest(task, site);
  const demands = pursueAll(task, wants);
  if (demands.length > 0) awaitAll(task, demands, () => wake(task));
  return demands.length > 0;
}

export function pursueAll(task: Actor, wants: readonly Want[]): (Demand | WholeDemand)[] {
  return wants.flatMap((wanted) => pursue(task, wanted) ?? []);
}

export function awaitAll(task: Actor, demands: readonly (Demand | WholeDemand)[], onMet: () => void): void {
  const unmet = (): typeof demands => demands.filter(({ isMet }) => !isMet);
  for (const demand of demands) demand.onProgress = () => unmet().length === 0 && onMet();
  task.awaiting = {
    describe: () =>
      unmet()
        .map((demand) => demand.describe())
        .join(", and "),
    obstacles: () => unmet().flatMap((demand) => demand.obstacles()),
    withdraw() {
      for (const demand of demands) demand.withdraw();
    },
  };
}
