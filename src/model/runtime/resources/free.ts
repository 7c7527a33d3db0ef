// FREE, and the functions that look at what a task owns.
import type { Site } from "../kernel/fault.js";
import type { Task } from "../kernel/task.js";
import { toQuantity } from "../logic/arithmetic.js";
import { settleResources } from "./allocation.js";
import { type Holding, type Resource, surrender } from "./resource.js";

/** The logic of a setup cannot see or free what its entrant owns. */
function firstReachable({ downtime }: Task): number {
  return downtime ? downtime.kept : 0;
}

function visibleHoldings(task: Task): readonly Holding[] {
  const { holdings = [] } = task;
  const first = firstReachable(task);
  return first > 0 ? holdings.slice(first) : holdings;
}

/** Frees up to `count` of the holdings that `matches` accepts, oldest first. */
export function freeWhere(task: Task, count: number, matches: (holding: Holding) => boolean): void {
  const { holdings } = task;
  if (!holdings) return;
  let left = count;
  let kept = 0;
  const reachable = firstReachable(task);
  for (let index = 0; index < holdings.length; index++) {
    const holding = holdings[index] as Holding;
    if (left > 0 && kept >= reachable && matches(holding)) {
      left--;
      surrender(holding);
    } else {
      holdings[kept++] = holding;
    }
  }
  while (holdings.length > kept) holdings.pop();
  settleResources(task.sim);
}

export function freeHolding(holding: Holding): void {
  freeWhere(holding.task, 1, (held) => held === holding);
}

export function freeUnits(task: Task, resource: Resource | undefined, quantity: number, site: Site): void {
  freeWhere(task, toQuantity(quantity, site), ({ unit }) => unit.resource === resource);
}

export function freeAll(task: Task): void {
  freeWhere(task, Infinity, () => true);
}

/** `FREE n OWNEDRESOURCE(rank)`: that very holding first, then others of its resource. */
export function freeOwned(task: Task, quantity: number, site: Site, rank?: number): void {
  const count = toQuantity(quantity, site);
  const holding = holdingAt(task, rank);
  if (!holding || count === 0) return;
  freeHolding(holding);
  if (count > 1) freeUnits(task, holding.unit.resource, count - 1, site);
}

// Logic never runs while one of its units is away, so every holding that it can see is owned.
function holdingAt(task: Task, rank: number | undefined): Holding | undefined {
  const holdings = visibleHoldings(task);
  return rank === undefined ? holdings.at(-1) : holdings[Math.trunc(rank) - 1];
}

/** OWNEDRESOURCE(). */
export function ownedResource(task: Task, rank?: number): number {
  return holdingAt(task, rank)?.unit.resource.index ?? 0;
}

/** OWNEDRESOURCEUNIT(). */
export function ownedResourceUnit(task: Task, rank?: number): number {
  return (holdingAt(task, rank)?.unit.index ?? -1) + 1;
}

/** RESQTY(). */
export function ownedQuantity(task: Task, resource?: Resource): number {
  const holdings = visibleHoldings(task);
  return resource ? holdings.filter(({ unit }) => unit.resource === resource).length : holdings.length;
}
