// FREE, and the functions that look at what a task owns.
import type { Site } from "../../kernel/fault.js";
import { toQuantity } from "../../kernel/numbers.js";
import type { Actor } from "../../plant/actor.js";
import { release } from "../../plant/holdings.js";
import type { Holding, Resource } from "../../plant/resource.js";
import { settleResources } from "../../plant/settling.js";

/** The logic of a setup cannot see or free what its entrant owns. */
function firstReachable({ duty }: Actor): number {
  return duty === undefined ? 0 : duty.kept;
}

function visibleHoldings(task: Actor): readonly Holding[] {
  const { holdings = [] } = task;
  const first = firstReachable(task);
  return first > 0 ? holdings.slice(first) : holdings;
}

/** Frees up to `count` of the holdings that `matches` accepts, oldest first. */
export function freeWhere(task: Actor, count: number, matches: (holding: Holding) => boolean): void {
  const { holdings } = task;
  if (!holdings) return;
  let left = count;
  let kept = 0;
  const reachable = firstReachable(task);
  for (let index = 0; index < holdings.length; index++) {
    const holding = holdings[index] as Holding;
    if (left > 0 && kept >= reachable && matches(holding)) {
      left--;
      release(holding);
    } else {
      holdings[kept++] = holding;
    }
  }
  while (holdings.length > kept) holdings.pop();
  settleResources(task.sim);
}

/** Frees the unit captured last. There must be one. */
export function freeLatest(task: Actor): void {
  release((task.holdings as Holding[]).pop() as Holding);
  settleResources(task.sim);
}

export function freeHolding(holding: Holding): void {
  const { task } = holding;
  const holdings = task.holdings as Holding[];
  if (holdings[holdings.length - 1] === holding) freeLatest(task);
  else freeWhere(task, 1, (held) => held === holding);
}

export function freeUnits(task: Actor, resource: Resource | undefined, quantity: number, site: Site): void {
  task.sim.onChange?.("reach", site);
  const count = toQuantity(quantity, site);
  const holdings = visibleHoldings(task);
  if (count > 0 && holdings.length === 1 && holdings[0]?.unit.resource === resource) freeLatest(task);
  else freeOf(task, resource, count);
}

function freeOf(task: Actor, resource: Resource | undefined, count: number): void {
  freeWhere(
    task,
    count,
    ({ unit, engagement }) =>
      unit.resource === resource || (engagement !== undefined && engagement.standsFor === resource),
  );
}

export function freeAll(task: Actor): void {
  freeWhere(task, Infinity, () => true);
}

/** `FREE n OWNEDRESOURCE(rank)`: that very holding first, then others of its resource. */
export function freeOwned(task: Actor, quantity: number, site: Site, rank?: number): void {
  task.sim.onChange?.("reach", site);
  const count = toQuantity(quantity, site);
  const holding = holdingAt(task, rank);
  if (!holding || count === 0) return;
  freeHolding(holding);
  if (count > 1) freeOf(task, holding.unit.resource, count - 1);
}

// Logic never runs while one of its units is away, so every holding that it can see is owned.
function holdingAt(task: Actor, rank: number | undefined): Holding | undefined {
  const holdings = visibleHoldings(task);
  const index = (rank === undefined ? holdings.length : Math.trunc(rank)) - 1;
  return index >= 0 ? holdings[index] : undefined;
}

/** OWNEDRESOURCE(). */
export function ownedResource(task: Actor, rank?: number): number {
  return holdingAt(task, rank)?.unit.resource.index ?? 0;
}

/** OWNEDRESOURCEUNIT(). */
export function ownedResourceUnit(task: Actor, rank?: number): number {
  return (holdingAt(task, rank)?.unit.index ?? -1) + 1;
}

/** RESQTY(). */
export function ownedQuantity(task: Actor, resource?: Resource): number {
  const holdings = visibleHoldings(task);
  return resource ? holdings.filter(({ unit }) => unit.resource === resource).length : holdings.length;
}
