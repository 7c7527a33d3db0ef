// Taking a unit of a resource away from its holder, and giving it back.

import { outranks, precedes, returningPriority } from "../../kernel/priority.js";
import { type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { type Actor, endTask, wake } from "../../plant/actor.js";
import { occupy, surrender } from "../../plant/holdings.js";
import type { Holding, Resource, ResourceContest, ResourceUnit, Waiter } from "../../plant/resource.js";
import { states } from "../../plant/states.js";
import { freeze, thaw } from "../../plant/timer.js";
import { canLoseUnit, noteUnitGained, noteUnitLost, type Outage, reconsiderRequests } from "./interruptions.js";

function isOutage({ state }: Holding): boolean {
  return state !== states.working;
}

/** Whether a request by `task` may take the holder's unit. A downtime that asks for a repairer counts as an entity. */
function canSeize(task: Actor, priority: number, holder: Holding): boolean {
  const isOwn = holder.task.principal === task.principal;
  return !isOwn && outranks(priority, holder.priority, isOutage(holder) ? 2 : 1) && canLoseUnit(holder);
}

/** A preempted owner or a downtime, which waits for one particular unit. */
class Claimant implements Waiter {
  constructor(readonly holding: Holding) {}

  get task(): Actor {
    return this.holding.task;
  }

  canBeServed(): boolean {
    const { holding } = this;
    const { holder } = holding.unit;
    if (holder === undefined) return true;
    if (isOutage(holding) && isOutage(holder)) return outranks(holding.priority, holder.priority);
    return canSeize(holding.task, holding.priority, holder);
  }

  serve(): void {
    const { holding } = this;
    const { holder } = holding.unit;
    if (holder !== undefined && isOutage(holder) && isOutage(holding)) abandonOutage(holder);
    else if (holder !== undefined) dispossess(holder);
    unqueue(holding);
    if (isOutage(holding)) noteUnitGained(holding.task);
    // Only a downtime that has not begun waits for a unit without being frozen.
    const hasBegun = holding.task.frozen > 0;
    occupy(holding);
    if (hasBegun) thaw(holding.task);
    else wake(holding.task);
  }
}

class Seizures implements ResourceContest {
  /** By the unit's index. */
  readonly claimants: (WaitingLine<Waiter> | undefined)[] = [];
  /** Those of the lines that have somebody in them. */
  readonly wanted: WaitingLine<Waiter>[] = [];

  constructor(readonly resource: Resource) {}

  countSeizable(task: Actor, priority: number): number {
    let count = 0;
    for (const { holder } of this.resource.units) if (holder !== undefined && canSeize(task, priority, holder)) count++;
    return count;
  }

  /** The weakest has the lowest priority, and of those is the latest. */
  seize(task: Actor, priority: number): ResourceUnit {
    let weakest: Holding | undefined;
    for (const { holder } of this.resource.units) {
      if (holder === undefined || !canSeize(task, priority, holder)) continue;
      if (weakest === undefined || precedes(weakest, holder.priority, holder.order)) weakest = holder;
    }
    dispossess(weakest as Holding);
    return (weakest as Holding).unit;
  }

  bestClaimant(rival: Ticket<Waiter> | undefined): Ticket<Waiter> | undefined {
    let best = rival;
    for (let index = 0; index < this.wanted.length; index++) {
      const first = (this.wanted[index] as WaitingLine<Waiter>).first as Ticket<Waiter>;
      if (!precedes(best, first.priority, first.order) && first.item.canBeServed()) best = first;
    }
    return best;
  }
}

/** Lets the units of a resource be taken from their holders. */
export function contestResource(resource: Resource): Seizures {
  resource.sim.onTimerRunning = reconsiderRequests;
  resource.contest ??= new Seizures(resource);
  return resource.contest as Seizures;
}

/** Has a holding wait for its own unit. */
export function queueForUnit(holding: Holding, priority: number): void {
  const { resource, index } = holding.unit;
  const { claimants, wanted } = contestResource(resource);
  claimants[index] ??= new WaitingLine();
  const line = claimants[index];
  if (line.first === undefined) wanted.push(line);
  holding.ticket = line.add(new Claimant(holding), priority, holding.order);
  resource.waiterJoined(priority);
  resource.unsettle();
}

function unqueue(holding: Holding): void {
  const line = holding.ticket?.line;
  if (line === undefined) return;
  const { resource } = holding.unit;
  const { wanted } = resource.contest as Seizures;
  holding.ticket?.leave();
  holding.ticket = undefined;
  if (line.first === undefined) {
    wanted[wanted.indexOf(line)] = wanted[wanted.length - 1] as WaitingLine<Waiter>;
    wanted.pop();
  }
  resource.waiterLeft();
}

/** Freezes the actor's time until the unit is back. */
export function reclaim(holding: Holding): void {
  freeze(holding.task);
  queueForUnit(holding, returningPriority(holding.priority));
}

/** Gives up the unit, or the wait for it. */
export function vacate(holding: Holding): void {
  if (holding.isOwned) surrender(holding);
  else unqueue(holding);
}

/** Frees a unit of its holder, who waits to get it back. */
function dispossess(holder: Holding): void {
  holder.task.sim.onChange?.("seize", holder);
  if (isOutage(holder)) noteUnitLost(holder.task);
  surrender(holder);
  reclaim(holder);
}

/** A downtime that another one preempts is dropped, with its remaining time and logic. */
function abandonOutage(holder: Holding): void {
  abandon(holder.task);
  vacate(holder);
  (holder.task.duty as Outage).abandoned();
}

function abandon(task: Actor): void {
  if (!task.steps) return;
  // Letting go of a unit that is on its way must not set its time running.
  freeze(task);
  task.sim.events.cancel(task);
  task.awaiting?.withdraw();
  task.helpers?.forEach(abandon);
  task.holdings?.forEach(vacate);
  endTask(task);
}
