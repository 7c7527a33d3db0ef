// How an entity that is done gets a place at its destination.
import type { Site } from "../kernel/fault.js";
import { Ticket } from "../kernel/waiting-line.js";
import { type Actor, type Obstacle, type Wait, wake } from "./actor.js";
import { type Activity, blocked, type Entity, type EntityType, entityOf, setActivity, waiting } from "./entity.js";
import type { Discipline } from "./hooks.js";
import type { Location, LocationUnit } from "./location.js";
import { reservePlace, unseat } from "./occupancy.js";
import type { Leg } from "./records.js";

/** The rule of a claim that has several ways open, or needs more of a way than room. */
export interface Chooser {
  /** Takes one of the claim's legs, if one can be had. */
  secure(claim: Claim): boolean;
  /** Queues the claim for its legs, and returns what the entity counts as doing meanwhile. */
  enlist(claim: Claim): Activity;
  /** Takes the claim out of those queues. */
  withdraw(claim: Claim): void;
  describe(claim: Claim): string;
  obstacles(claim: Claim): Obstacle[];
}

/** One of the places in queues that a claim with a chooser holds. */
export interface Enlistment {
  readonly next: Enlistment | undefined;
  leave(): void;
}

/** The request of an entity that cannot leave yet. */
export class Claim implements Wait {
  order = 0;
  /** Without a chooser it has one leg, and needs a place at `destination`, if there is one. */
  chooser: Chooser | undefined = undefined;
  legs: readonly Leg[] | undefined = undefined;
  leg: Leg | undefined = undefined;
  destination: Location | undefined = undefined;

  isCompeting = false;
  ticket: Ticket<Claim> | undefined = undefined;
  enlistments: Enlistment | undefined = undefined;
  /** Its place among the departures of its own location, if that has a discipline. */
  turn: Ticket<Claim> | undefined = undefined;
  /** When it gives up, if it does. */
  declare deadline: { cancel(): void } | undefined;

  constructor(readonly task: Actor) {}

  describe(): string {
    if (!this.isCompeting) return "its turn to leave";
    return this.chooser?.describe(this) ?? `room at ${this.destination?.name}`;
  }

  obstacles(): Obstacle[] {
    const head = this.turn?.line?.first?.item;
    if (head && head !== this) return [head.task];
    return this.chooser?.obstacles(this) ?? [this.destination as Location];
  }

  withdraw(): void {
    if (!this.isCompeting) return;
    this.isCompeting = false;
    if (this.chooser === undefined) {
      this.ticket?.leave();
      this.destination?.unsettle();
    } else {
      this.chooser.withdraw(this);
      this.task.sim.onChange?.("await", this.task.entity);
    }
    setActivity(this.task, waiting);
  }
}

/** Puts a claim's ticket in the line of those who wait for a place. */
export function queueFor(location: Location, ticket: Ticket<Claim>, priority: number): void {
  if (location.door === undefined) location.waiting.insert(ticket, priority, ticket.item.order);
  else location.door.insert(ticket, priority);
  location.reconsiderPreemption();
}

function compete(claim: Claim): void {
  claim.isCompeting = true;
  if (claim.chooser === undefined) {
    claim.ticket ??= new Ticket(claim);
    queueFor(claim.destination as Location, claim.ticket, (claim.leg as Leg).priority);
    setActivity(claim.task, blocked);
  } else {
    setActivity(claim.task, claim.chooser.enlist(claim));
    claim.task.sim.onChange?.("await", claim.task.entity);
  }
}

/** An entity is known by the name that its routing line gives it. */
export function outputOf(task: Actor, { line }: Leg): EntityType {
  return line.output ?? entityOf(task).type;
}

/** Sets an actor on a leg, with the place that has been reserved for it, if it needs one. */
export function takeLeg(task: Actor, leg: Leg, unit: LocationUnit | undefined): void {
  task.leg = leg;
  task.target = unit;
  unit?.location.door?.admit(task);
}

function tryLeg(task: Actor, leg: Leg, destination: Location | undefined, order: number): boolean {
  let unit: LocationUnit | undefined;
  if (destination !== undefined) {
    if (destination.taken === destination.places) return false;
    unit = reservePlace(destination, leg.priority, order, outputOf(task, leg));
    if (unit === undefined) return false;
  }
  takeLeg(task, leg, unit);
  return true;
}

/** Returns true if the entity can go. */
export function secure(claim: Claim): boolean {
  const { chooser } = claim;
  if (chooser !== undefined) return chooser.secure(claim);
  return tryLeg(claim.task, claim.leg as Leg, claim.destination, claim.order);
}

/** Whether the entity's own location makes it wait for others to leave first. */
function isBehind(task: Actor, discipline: Discipline): boolean {
  const head = discipline.lineFor(task).first;
  return head !== undefined && !discipline.overtakes(task, head);
}

/** A victim that asks for the location it is losing would otherwise wait for its own place. */
export function yieldIfReturning(entity: Entity, legs: readonly Leg[]): void {
  if (legs.some(({ location }) => location === entity.place?.location)) unseat(entity);
}

function renewClaim(task: Actor, order: number, chooser: Chooser | undefined): Claim {
  task.claim ??= new Claim(task);
  const { claim } = task;
  claim.order = order;
  claim.chooser = chooser;
  return claim;
}

/** Claims a place on the only leg that an entity has. Returns true if the caller must yield until it has one. */
export function claimPlace(task: Actor, leg: Leg, site: Site): boolean {
  const order = task.sim.nextOrder();
  const entity = entityOf(task);
  if (entity.notice !== undefined) yieldIfReturning(entity, [leg]);
  const discipline = entity.place?.discipline;
  const mustFollow = discipline !== undefined && isBehind(task, discipline);
  if (!mustFollow && tryLeg(task, leg, leg.location, order)) return false;
  const claim = renewClaim(task, order, undefined);
  claim.leg = leg;
  claim.destination = leg.location;
  hold(claim, discipline, mustFollow, site);
  return true;
}

/** `claimPlace`, for a leg to EXIT. That has room for all, so only a queue's own order can hold an entity back. */
export function claimExit(task: Actor, leg: Leg, site: Site): boolean {
  if (entityOf(task).place?.discipline !== undefined) return claimPlace(task, leg, site);
  takeLeg(task, leg, undefined);
  return false;
}

/** Claims one of several legs. Returns true if the caller must yield until it has one. */
export function claimChoice(task: Actor, chooser: Chooser, legs: readonly Leg[], site: Site): boolean {
  const claim = renewClaim(task, task.sim.nextOrder(), chooser);
  claim.legs = legs;
  const entity = entityOf(task);
  if (entity.notice !== undefined) yieldIfReturning(entity, legs);
  const discipline = entity.place?.discipline;
  const mustFollow = discipline !== undefined && isBehind(task, discipline);
  if (!mustFollow && chooser.secure(claim)) return false;
  hold(claim, discipline, mustFollow, site);
  return true;
}

function hold(claim: Claim, discipline: Discipline | undefined, mustFollow: boolean, site: Site): void {
  const { task } = claim;
  task.awaiting = claim;
  task.site = site;
  if (discipline !== undefined) {
    const line = discipline.lineFor(task);
    if (!mustFollow) line.first?.item.withdraw();
    claim.turn ??= new Ticket(claim);
    line.insert(claim.turn, 0, discipline.orderOf(claim.order));
  }
  if (!mustFollow) compete(claim);
}

/** Serves a claim if it can be served, and then those behind it at its own location. */
export function tryToServe(claim: Claim): boolean {
  const departures = claim.turn?.line;
  if (!serve(claim)) return false;
  while (departures?.first !== undefined && serve(departures.first.item));
  return true;
}

/** One that cannot go yet competes from now on. */
function serve(claim: Claim): boolean {
  if (!secure(claim)) {
    if (!claim.isCompeting) compete(claim);
    return false;
  }
  claim.withdraw();
  claim.turn?.leave();
  claim.deadline?.cancel();
  wake(claim.task);
  return true;
}
