// The operations on the units of resources. Their figures are accumulated in `occupy` and `surrender`.
import { Fault, type Site } from "../kernel/fault.js";
import { lowestPreemptivePriority } from "../kernel/priority.js";
import type { Actor } from "./actor.js";
import type { ResourceContest } from "./hooks.js";
import { Holding, type Resource, type ResourceUnit } from "./resource.js";
import { states } from "./states.js";

/** Gives a free unit to the holding that is for it. */
export function occupy(holding: Holding): void {
  const { unit } = holding;
  const { resource } = unit;
  const { clock } = resource.sim;
  const isWorking = holding.state === states.working;
  unit.times.advance(states.idle, clock);
  unit.holder = holding;
  resource.freeUnits--;
  if (isWorking) resource.inUse.add(1, clock);
  unit.onWork?.(isWorking);
  resource.sim.onChange?.("occupy", holding);
}

/** Lets go of the unit, and keeps the title to it. */
export function surrender(holding: Holding): void {
  const { unit, state } = holding;
  const { resource } = unit;
  const { clock } = resource.sim;
  unit.times.advance(state, clock);
  unit.holder = undefined;
  resource.freeUnits++;
  if (unit.index < resource.firstFree) resource.firstFree = unit.index;
  if (state === states.working) resource.inUse.add(-1, clock);
  unit.onWork?.(false);
  resource.sim.onChange?.("surrender", holding);
  resource.unsettle();
}

/** Lets go of the unit and of the title, which the caller has taken off its actor's list. */
export function release(holding: Holding): void {
  surrender(holding);
  holding.engagement = undefined;
  holding.unit.spare = holding;
}

export function freeFor(task: Actor, { dispatcher, freeUnits }: Resource): number {
  return dispatcher?.freeFor === undefined ? freeUnits : dispatcher.freeFor(task);
}

/** How many units a request could have now, by taking them from others if need be. */
export function unitsWithin(task: Actor, resource: Resource, priority: number): number {
  return freeFor(task, resource) + seizableBy(task, resource, priority);
}

export function seizableBy(task: Actor, { contest }: Resource, priority: number): number {
  return contest === undefined || priority < lowestPreemptivePriority ? 0 : contest.countSeizable(task, priority);
}

/** Gives an actor the free unit with the lowest number, or else one that it can take. There must be one. */
export function capture(task: Actor, resource: Resource, priority: number): void {
  const unit =
    freeFor(task, resource) > 0
      ? (resource.dispatcher?.pick(task) ?? nextFreeUnit(resource))
      : (resource.contest as ResourceContest).seize(task, priority);
  const holding = unit.spare ?? new Holding(task, unit);
  unit.spare = undefined;
  holding.task = task;
  holding.priority = priority;
  holding.order = task.sim.nextOrder();
  occupy(holding);
  unit.timesUsed++;
  resource.timesUsed++;
  if (task.holdings === undefined) task.holdings = [holding];
  else task.holdings.push(holding);
}

function nextFreeUnit(resource: Resource): ResourceUnit {
  const { units } = resource;
  while ((units[resource.firstFree] as ResourceUnit).holder !== undefined) resource.firstFree++;
  return units[resource.firstFree] as ResourceUnit;
}

/** Moves all that one actor holds to the end of another's list. */
export function passHoldings({ holdings }: Actor, heir: Actor): void {
  if (holdings !== undefined && holdings.length > 0) giveHoldings(heir, holdings.splice(0));
}

export function giveHoldings(task: Actor, holdings: readonly Holding[]): void {
  for (const holding of holdings) {
    holding.task = task;
    task.holdings ??= [];
    task.holdings.push(holding);
  }
}

/** `event` completes "... while it still owns". */
export function assertOwnsNothing({ holdings, duty }: Actor, event: string, site: Site): void {
  const kept = duty === undefined ? 0 : duty.kept;
  if (holdings !== undefined && holdings.length > kept) throw notFreed(holdings.slice(kept), event, site);
}

function notFreed(holdings: readonly Holding[], event: string, site: Site): Fault {
  const names = [...new Set(holdings.map(({ unit }) => unit.resource.name))].join(", ");
  return new Fault("resource-not-freed", `${event} while it still owns ${names}.`, site);
}
