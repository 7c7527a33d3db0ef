// Taking a unit of a resource away from its holder, and giving it back.

import { outranks, precedes, returningPriority } from "../../kernel/priority.js";
import { Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { type Actor, endTask, freezeVictim, type Obstacle, thaw, wake } from "../../plant/actor.js";
import { occupy, surrender } from "../../plant/holdings.js";
import { attach, listenToWork, type ResourceContest } from "../../plant/hooks.js";
import type { Holding, Resource, ResourceUnit, Waiter } from "../../plant/resource.js";
import { states } from "../../plant/states.js";
import { canLoseUnit, noteUnitGained, noteUnitLost, type Outage, reconsiderRequests } from "./interruptions.js";

function isOutage({ state }: Holding): boolean {
  return state !== states.working;
}

/** Whether a request by `task` may take the holder's unit. A downtime that asks for a repairer counts as an entity. */
function canSeize(task: Actor, priority: number, holder: Holding): boolean {
  if (holder.task.principal === task.principal) return false;
  if (!isOutage(holder)) return outranks(priority, holder.priority) && canLoseUnit(holder);
  return (
    outranks(priority, holder.priority, 2) && (canLoseUnit(holder) || (outageOf(holder).canBeCalledBack?.() ?? false))
  );
}

/** Whether a downtime or an absence may take the holder's unit. */
export function canOust(task: Actor, priority: number, holder: Holding): boolean {
  return isOutage(holder) ? outranks(priority, holder.priority) : canSeize(task, priority, holder);
}

function outageOf({ task }: Holding): Outage {
  return task.duty as Outage;
}

/** A preempted owner or a downtime, which waits for one particular unit. */
class Claimant implements Waiter {
  constructor(readonly holding: Holding) {}

  get task(): Actor {
    return this.holding.task;
  }

  /** If not, it cannot be served until the holder or its priority changes. */
  get hasHope(): boolean {
    const { priority, unit } = this.holding;
    return unit.holder === undefined || outranks(priority, unit.holder.priority);
  }

  canBeServed(): boolean {
    const { holding } = this;
    const { holder } = holding.unit;
    if (holder === undefined) return true;
    if (isOutage(holding) && isOutage(holder)) return outranks(holding.priority, holder.priority);
    return canSeize(holding.task, holding.priority, holder);
  }

  /** Once the end of a shift has taken the unit from whoever holds it now, any other will do. */
  obstacles(): Obstacle[] {
    const { unit } = this.holding;
    const mayBeRelieved =
      (unit.resource.contest as Seizures).relief !== undefined && unit.holder !== undefined && canLoseUnit(unit.holder);
    return mayBeRelieved ? [unit, unit.resource] : [unit];
  }

  serve(): void {
    const { holding } = this;
    const { task, unit } = holding;
    const { holder } = unit;
    if (holder !== undefined && isOutage(holder) && isOutage(holding)) abandonOutage(holder);
    else if (holder !== undefined) dispossess(holder);
    unqueue(holding);
    // Only a downtime that has not begun waits for a unit without being frozen.
    const hasBegun = task.frozen > 0;
    occupy(holding);
    if (isOutage(holding)) noteUnitGained(task);
    (unit.resource.contest as Seizures).relieveClaimants(unit);
    if (hasBegun) thaw(task);
    else wake(task);
  }
}

/** Those who wait for one unit. */
class UnitLine {
  readonly claimants = new WaitingLine<Waiter>();
  readonly candidacy = new Ticket<UnitLine>(this);

  constructor(
    unit: ResourceUnit,
    readonly candidates: WaitingLine<UnitLine>,
  ) {
    listenToWork(unit, () => {
      if (unit.holder === undefined) this.propose();
    });
  }

  /** Follows any change that may let its head be served. */
  propose(): void {
    const { first } = this.claimants;
    this.candidacy.leave();
    if (first !== undefined) this.candidates.insert(this.candidacy, first.priority, first.order);
  }
}

/** Lets work that has lost a unit go on with another. */
interface ReliefRule {
  /** Whether those who wait to go on with this unit should ask for any. */
  isDue(unit: ResourceUnit): boolean;
  askForAny(lost: Holding): void;
}

class Seizures implements ResourceContest {
  /** By the unit's index. */
  readonly lines: (UnitLine | undefined)[] = [];
  /** By the rank of their heads. One that has no hope drops out, so that waiting costs nothing. */
  readonly candidates = new WaitingLine<UnitLine>();
  relief: ReliefRule | undefined = undefined;
  expectsPreemptors = false;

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
    for (let next = this.candidates.first; next !== undefined && !precedes(rival, next.priority, next.order); ) {
      const { claimants, candidacy } = next.item;
      const head = claimants.first as Ticket<Waiter>;
      if (head.item.canBeServed()) return head;
      next = next.behind;
      if (!(head.item as Claimant).hasHope) candidacy.leave();
    }
    return rival;
  }

  relieveClaimants(unit: ResourceUnit): void {
    const { relief } = this;
    let next = this.lines[unit.index]?.claimants.first;
    if (next === undefined || !relief?.isDue(unit)) return;
    while (next !== undefined) {
      const { holding } = next.item as Claimant;
      next = next.behind;
      if (isOutage(holding)) continue;
      unqueue(holding);
      relief.askForAny(holding);
    }
  }
}

/** Lets the units of a resource be taken from their holders. */
export function seizuresOf(resource: Resource): Seizures {
  attach(resource.sim, "onTimerRunning", reconsiderRequests);
  resource.contest ??= new Seizures(resource);
  return resource.contest as Seizures;
}

/** For a resource that some request may ask for at a preemptive priority. */
export function contestResource(resource: Resource): void {
  seizuresOf(resource).expectsPreemptors = true;
}

/** Has a holding wait for its own unit. */
export function queueForUnit(holding: Holding, priority: number): void {
  const { unit } = holding;
  const { resource } = unit;
  const { lines, candidates } = seizuresOf(resource);
  const line = lines[unit.index] ?? new UnitLine(unit, candidates);
  lines[unit.index] = line;
  holding.ticket = line.claimants.add(new Claimant(holding), priority, holding.order);
  resource.waiterJoined(priority);
  reconsiderUnit(unit);
}

/** Has those who wait for a unit looked at again. */
export function reconsiderUnit({ resource, index }: ResourceUnit): void {
  (resource.contest as Seizures).lines[index]?.propose();
  resource.unsettle();
}

export function unqueue(holding: Holding): void {
  if (holding.ticket?.line === undefined) return;
  holding.ticket.leave();
  holding.ticket.item.withdraw?.();
  holding.ticket = undefined;
  holding.unit.resource.waiterLeft();
  reconsiderUnit(holding.unit);
}

/** Freezes the actor's time until the unit is back, or another has taken its place. */
export function reclaim(holding: Holding): void {
  const { task, unit, priority } = holding;
  const { relief } = seizuresOf(unit.resource);
  freezeVictim(task);
  if (isOutage(holding)) queueForUnit(holding, outageOf(holding).returningPriority ?? returningPriority(priority));
  else if (relief?.isDue(unit)) relief.askForAny(holding);
  else queueForUnit(holding, returningPriority(priority));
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
  outageOf(holder).abandoned();
}

/** Ends an actor wherever it is, and frees what it has captured. */
export function abandon(task: Actor): void {
  if (!task.steps) return;
  // Letting go of a unit that is on its way must not set its time running.
  freezeVictim(task);
  task.sim.events.cancel(task);
  task.awaiting?.withdraw?.();
  task.helpers?.forEach(abandon);
  task.holdings?.forEach(vacate);
  endTask(task);
}
