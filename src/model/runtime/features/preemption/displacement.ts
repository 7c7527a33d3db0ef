// What happens to an entity or a downtime that loses its location.

import { returningPriority } from "../../kernel/priority.js";
import { type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { type Actor, freezeVictim, thaw, wake } from "../../plant/actor.js";
import { entityOf } from "../../plant/entity.js";
import { surrender } from "../../plant/holdings.js";
import type { LocationUnit } from "../../plant/location.js";
import { reserveIn, seat, setDownState, unseat } from "../../plant/occupancy.js";
import type { State } from "../../plant/states.js";
import { noteUnitGained, noteUnitLost, type Outage } from "./interruptions.js";
import { reclaim } from "./seizure.js";

/** The contenders for one unit of a location, and the downtimes that have it. */
export class UnitContest {
  /** Preempted entities that wait to get their place back. */
  readonly displaced = new WaitingLine<Actor>();
  readonly dueOutages = new WaitingLine<Outage>();
  readonly outages: Outage[] = [];
  /** Occupants whose company has come while the unit is down. */
  readonly detained: Actor[] = [];

  constructor(readonly unit: LocationUnit) {}

  /** Those displaced from a queue or a conveyor are still in its way, so that nobody enters before they are back. */
  get isFrozen(): boolean {
    return this.unit.track !== undefined && this.displaced.first !== undefined;
  }
}

/** Stops an actor's time and takes its resources away. */
function suspend(task: Actor): void {
  noteUnitLost(task);
  freezeVictim(task);
  for (const holding of task.holdings ?? []) {
    task.sim.onChange?.("seize", holding);
    surrender(holding);
  }
}

/** Undoes `suspend`. The time runs again once the very same units are back. */
function reinstate(task: Actor): void {
  task.holdings?.forEach(reclaim);
  thaw(task);
}

export function displace({ unit, displaced }: UnitContest, task: Actor): void {
  const entity = entityOf(task);
  suspend(task);
  displaced.add(task, returningPriority(entity.priority), entity.entryOrder);
  unit.location.contenders++;
  unseat(entity);
}

export function restore({ unit }: UnitContest, ticket: Ticket<Actor>): void {
  ticket.leave();
  unit.location.contenders--;
  reserveIn(unit, 1);
  seat(entityOf(ticket.item), unit, 1);
  noteUnitGained(ticket.item);
  if (unit.observers !== undefined) for (const observer of unit.observers) observer.restored?.(ticket.item);
  reinstate(ticket.item);
}

export function queueOutage({ unit, dueOutages }: UnitContest, outage: Outage, priority: number): void {
  dueOutages.add(outage, priority, outage.order);
  unit.location.contenders++;
  unit.location.unsettle();
}

/** Does nothing if it is not waiting. */
export function withdrawOutage({ unit, dueOutages }: UnitContest, outage: Outage): void {
  let ticket = dueOutages.first;
  while (ticket !== undefined && ticket.item !== outage) ticket = ticket.behind;
  if (ticket === undefined) return;
  ticket.leave();
  unit.location.contenders--;
  unit.location.unsettle();
}

export function startOutage(contest: UnitContest, ticket: Ticket<Outage>): void {
  const { location } = contest.unit;
  const { task } = ticket.item;
  ticket.leave();
  location.contenders--;
  ticket.item.closesLocation = true;
  contest.outages.push(ticket.item);
  updateDownState(contest);
  if (location.isDown && location.backups !== undefined) for (const backup of location.backups) backup.unsettle();
  noteUnitGained(task);
  if (task.frozen > 0) reinstate(task);
  else wake(task);
}

export function endOutage(contest: UnitContest, outage: Outage): void {
  outage.closesLocation = false;
  contest.outages.splice(contest.outages.indexOf(outage), 1);
  updateDownState(contest);
  contest.unit.location.unsettle();
  if (!contest.unit.isDown && contest.detained.length > 0) contest.detained.splice(0).forEach(wake);
}

export function interruptOutage(contest: UnitContest, outage: Outage): void {
  suspend(outage.task);
  queueOutage(contest, outage, outage.returningPriority ?? returningPriority(outage.priority));
  endOutage(contest, outage);
}

/** Of outages that overlap, the state with the highest code counts. */
function updateDownState({ unit, outages }: UnitContest): void {
  let shown: State | undefined;
  for (const { state } of outages) if (shown === undefined || state > shown) shown = state;
  setDownState(unit, shown);
}
