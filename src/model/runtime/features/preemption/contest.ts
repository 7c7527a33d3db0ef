// Decides who gets a location's units: entities that wait to enter, entities that were displaced, and due downtimes.

import { lowestPreemptivePriority, outranks, precedes } from "../../kernel/priority.js";
import type { Bag } from "../../kernel/scheduler.js";
import type { Ticket } from "../../kernel/waiting-line.js";
import { type Actor, inRide, timeRemaining } from "../../plant/actor.js";
import type { Claim } from "../../plant/claims.js";
import { type Entity, entityOf } from "../../plant/entity.js";
import { attach, type LocationContest } from "../../plant/hooks.js";
import { type Location, type LocationUnit, listOccupants } from "../../plant/location.js";
import { displace, interruptOutage, restore, startOutage, UnitContest } from "./displacement.js";
import { canLoseLocation, type Outage, reconsiderRequests } from "./interruptions.js";

/** Has a victim give up its place in some other way than at once. Returns false if it does not apply. */
type Eviction = (contest: UnitContest, task: Actor, preemptor: number, timeLeft: number) => boolean;

/** The entity that was last told to leave on account of each claim. */
class Victims {
  readonly byClaim = new WeakMap<Claim, Entity>();
}

class Contest implements LocationContest {
  readonly #units: (UnitContest | undefined)[] = [];
  readonly #victims: Victims;
  eviction: Eviction | undefined = undefined;
  /** Whether any occupant has ever waited for company here. */
  #gathers = false;

  constructor(readonly location: Location) {
    this.#victims = location.sim.part(Victims);
  }

  over(unit: LocationUnit): UnitContest {
    const contest = this.#units[unit.index] ?? new UnitContest(unit);
    this.#units[unit.index] = contest;
    return contest;
  }

  isPromised({ index }: LocationUnit, priority: number, order: number): boolean {
    const contest = this.#units[index];
    if (contest === undefined) return false;
    return precedes(contest.dueOutages.first, priority, order) || precedes(contest.displaced.first, priority, order);
  }

  noteGathering(): void {
    this.#gathers = true;
    if (this.location.contenders > 0) this.location.unsettle();
  }

  wakeWhenUp(task: Actor, unit: LocationUnit): void {
    const obstacles = [this.location];
    task.awaiting = { describe: () => `${unit.name} to be back in service`, obstacles: () => obstacles };
    this.over(unit).detained.push(task);
  }

  settle(): void {
    for (let index = 0; index < this.#units.length; index++) {
      const contest = this.#units[index];
      if (contest !== undefined) while (this.serveNext(contest));
    }
  }

  serveNext(contest: UnitContest): boolean {
    const { unit } = contest;
    const due = contest.dueOutages.first;
    const victim = contest.displaced.first;
    const next = due !== undefined && (unit.isDown || !precedes(victim, due.priority, due.order)) ? due : victim;
    if (
      next === undefined ||
      (unit.hasRoom && !contest.isFrozen && precedes(this.location.front, next.priority, next.order))
    )
      return false;
    if (next === due) {
      if (unit.taken > 0 && !unit.isDown && !this.onlyGathers(unit)) return this.preemptForOutage(unit, due.item);
      startOutage(contest, due);
      return true;
    }
    if (!unit.hasRoom) return false;
    restore(contest, victim as Ticket<Actor>);
    // A track starts again as a whole. A downtime that came between could neither preempt it nor wait for it to empty.
    while (contest.isFrozen && unit.hasRoom) restore(contest, contest.displaced.first as Ticket<Actor>);
    return true;
  }

  /** Whether its occupants only wait for more to come, whom a due downtime would keep out for ever. */
  onlyGathers(unit: LocationUnit): boolean {
    return (
      this.#gathers && unit.operating === 0 && unit.hasRoom && isAtRest(unit) && occupantsOf(unit).every(awaitsCompany)
    );
  }

  /** A downtime takes the whole unit, so it waits until every occupant can be interrupted, or may stay inside. */
  preemptForOutage(unit: LocationUnit, { priority }: Outage): boolean {
    if (priority < lowestPreemptivePriority || workingIn(unit) === 0) return false;
    if (this.#gathers ? !isAtRest(unit) : workingIn(unit) < unit.taken) return false;
    if (!occupantsOf(unit).every((entity) => awaitsCompany(entity) || canDisplace(priority, entity))) return false;
    const occupants = occupantsOf(unit).filter((entity) => !awaitsCompany(entity));
    // Only the belt knows how long a ride will take.
    const timeLeft = occupants.reduce(
      (most, { task }) => (task?.timing === inRide ? most : Math.max(most, timeRemaining(task as Actor))),
      0,
    );
    for (const entity of occupants.toSorted((left, right) => left.entryOrder - right.entryOrder)) {
      this.evict(entity, 0, timeLeft);
    }
    return true;
  }

  /** Makes room for the first waiting entity that is not already waiting for a victim to leave. */
  preempt(): boolean {
    let ticket = this.location.front;
    while (ticket !== undefined && this.awaitsVictim(ticket.item)) ticket = ticket.behind;
    if (ticket === undefined || ticket.priority < lowestPreemptivePriority) return false;
    return this.evictWeakest(ticket) || this.interruptDownUnit(ticket);
  }

  awaitsVictim(claim: Claim): boolean {
    return this.#victims.byClaim.get(claim)?.notice === claim.order;
  }

  evictWeakest({ priority, order, item: claim }: Ticket<Claim>): boolean {
    let weakest: Entity | undefined;
    for (const unit of this.location.units) {
      if (unit.track !== undefined || workingIn(unit) === 0 || unit.hasRoom || this.isPromised(unit, priority, order))
        continue;
      for (const entity of occupantsOf(unit)) {
        if ((weakest === undefined || isWeaker(entity, weakest)) && canDisplace(priority, entity)) weakest = entity;
      }
    }
    if (weakest === undefined) return false;
    this.evict(weakest, entityOf(claim.task).type.index, timeRemaining(weakest.task as Actor));
    if (weakest.notice !== undefined) {
      weakest.notice = claim.order;
      this.#victims.byClaim.set(claim, weakest);
    }
    return true;
  }

  evict(entity: Entity, preemptor: number, timeLeft: number): void {
    const task = entity.task as Actor;
    const contest = this.over(entity.place as LocationUnit);
    task.sim.onChange?.("displace", entity);
    if (!this.eviction?.(contest, task, preemptor, timeLeft)) displace(contest, task);
  }

  interruptDownUnit({ priority, order }: Ticket<Claim>): boolean {
    if (this.location.downUnits === 0) return false;
    const canInterrupt = (outage: Outage): boolean =>
      outranks(priority, outage.priority, 2) && (canLoseLocation(outage.task) || (outage.canBeCalledBack?.() ?? false));
    const contest = this.#units.find(
      (own) =>
        own?.unit.isDown &&
        !own.isFrozen &&
        !this.isPromised(own.unit, priority, order) &&
        own.outages.every(canInterrupt),
    );
    if (contest === undefined) return false;
    for (const outage of [...contest.outages]) interruptOutage(contest, outage);
    return true;
  }
}

/** Lets a location be taken from its occupants, by entities and by downtimes. */
export function contestLocation(location: Location): Contest {
  if (location.contest === undefined) {
    attach(location.sim, "onTimerRunning", reconsiderRequests);
    attach(location, "contest", new Contest(location));
    listOccupants(location);
  }
  return location.contest as Contest;
}

export function contestOver(unit: LocationUnit): UnitContest {
  return contestLocation(unit.location).over(unit);
}

function occupantsOf({ occupants }: LocationUnit): readonly Entity[] {
  return (occupants as Bag<Entity>).items;
}

/** No more occupants than this can be interrupted. */
function workingIn(unit: LocationUnit): number {
  return unit.isInSetup ? 1 : unit.operating;
}

/** Whether nobody is on the way in, or blocked on the way out. */
function isAtRest({ taken, contents, blocked }: LocationUnit): boolean {
  return taken === contents.value && blocked === 0;
}

function awaitsCompany({ task }: Entity): boolean {
  return task?.awaiting?.isForCompany ?? false;
}

function isWeaker(entity: Entity, other: Entity): boolean {
  return (entity.priority - other.priority || other.entryOrder - entity.entryOrder) < 0;
}

function canDisplace(priority: number, entity: Entity): boolean {
  return (
    outranks(priority, entity.priority) && !entity.berth?.protects(entity) && canLoseLocation(entity.task as Actor)
  );
}
