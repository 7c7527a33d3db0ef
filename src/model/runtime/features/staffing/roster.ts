// Which units go off duty when the count of a plan falls, and which come back when it rises.
import { lowestPreemptivePriority, precedes } from "../../kernel/priority.js";
import { Actor, type Obstacle } from "../../plant/actor.js";
import type { Holding, Resource, ResourceUnit, Waiter } from "../../plant/resource.js";
import { states } from "../../plant/states.js";
import { canOust } from "../preemption/seizure.js";
import { type JointTicket, leaveJointLines, openJointLine } from "../requests/wants.js";
import { Absence } from "../shifts/absence.js";
import { standings } from "../shifts/attendance.js";
import type { Manner } from "../shifts/calendar.js";
import { Member, type Staff } from "../shifts/shifts.js";

/** An off-shift period with no set end: it lasts until the roster ends it. */
class TimeOff extends Absence {
  #isEnding = false;

  constructor(
    readonly hand: Hand,
    manner: Manner,
  ) {
    super(hand, { isBreak: false, begin: hand.agenda.sim.clock, end: Infinity, manner });
  }

  /** Every unit is on duty at the largest count, which comes in every round. */
  override get mayBeAbandoned(): boolean {
    return true;
  }

  override end(): void {
    this.#isEnding = true;
    super.end();
  }

  /** A downtime that takes the unit does not put it back on duty: it goes off again after the repair. */
  override abandoned(): void {
    super.abandoned();
    if (!this.#isEnding) this.hand.goOff({ ...this.leave.manner, goingPriority: this.returningPriority });
  }
}

/** A unit under a plan. It has one absence at most. */
class Hand extends Member {
  declare readonly unit: ResourceUnit;

  get timeOff(): Absence | undefined {
    return this.absences[0];
  }

  goOff(manner: Manner): Absence {
    const absence = new TimeOff(this, manner);
    this.absences.push(absence);
    absence.fallDue();
    return absence;
  }
}

/** While more are on duty than the plan says, it waits among the requests for the resource, and sends off what it gets. */
export class Roster implements Waiter {
  readonly task: Actor;
  readonly #hands: readonly Hand[];
  #count: number;
  /**
   * As many of those on duty as are due to go. Nobody knows yet which will come free first, so these stand for them in
   * the figures, and the scheduled time is always that of the plan.
   */
  readonly #surplus: Hand[] = [];
  readonly #tickets: JointTicket[] = [];

  constructor(
    readonly resource: Resource,
    { agenda, members }: Staff,
    readonly manner: Manner,
  ) {
    this.task = new Actor(resource.sim, undefined, undefined, `the staffing plan of ${resource.name}`);
    this.#hands = resource.units.map((unit) => new Hand(agenda, unit));
    this.#count = this.#hands.length;
    for (const hand of this.#hands) members.set(hand.unit, hand);
  }

  setCount(count: number): void {
    const rise = count - this.#count;
    this.#count = count;
    if (rise > 0) this.#recall(rise);
    else if (rise < 0) this.#dismiss(-rise);
  }

  canBeServed(): boolean {
    return this.#nextToGo() !== undefined;
  }

  serve(): void {
    const hand = this.#nextToGo() as Hand;
    const place = this.#surplus.lastIndexOf(hand);
    if (place >= 0) this.#surplus.splice(place, 1);
    else this.#surplus.pop()?.update();
    if (this.#surplus.length === 0) leaveJointLines(this.#tickets);
    // The roster has waited its turn already, so the absence does not wait for another.
    hand.goOff(this.manner).holding?.ticket?.item.serve();
  }

  obstacles(): Obstacle[] {
    return [this.resource];
  }

  #dismiss(count: number): void {
    const { resource } = this;
    const { goingPriority } = this.manner;
    const surplus = new Set(this.#surplus);
    const staying = this.#hands.filter((hand) => hand.timeOff === undefined && !surplus.has(hand));
    const going = staying.slice(-count);
    for (const { attendance } of going) attendance.setStanding(standings.afterHours);
    this.#surplus.push(...going);
    if (this.#tickets.length > 0) return;
    this.#tickets.push([resource, openJointLine(resource).add(this, goingPriority, resource.sim.nextOrder())]);
    resource.waiterJoined(goingPriority);
    resource.unsettle();
  }

  /** Those who have yet to go simply stay. */
  #recall(count: number): void {
    const staying = this.#surplus.splice(-count);
    for (const hand of staying) hand.update();
    if (this.#surplus.length === 0) leaveJointLines(this.#tickets);
    const absences = this.#hands.flatMap(({ timeOff }) => timeOff ?? []);
    absences.sort((one, other) => rankOfReturn(one) - rankOfReturn(other));
    for (const absence of absences.slice(0, count - staying.length)) absence.end();
  }

  /** The idle unit with the highest number, or else the one with the weakest holder that can be preempted. */
  #nextToGo(): Hand | undefined {
    const hands = this.#hands;
    const { goingPriority } = this.manner;
    const idle =
      this.resource.freeUnits > 0 ? hands.findLast(({ unit, timeOff }) => !unit.holder && !timeOff) : undefined;
    if (idle !== undefined || goingPriority < lowestPreemptivePriority) return idle;
    let weakest: Holding | undefined;
    for (const { unit, timeOff } of hands) {
      const { holder } = unit;
      if (timeOff !== undefined || holder === undefined || !canOust(this.task, goingPriority, holder)) continue;
      if (weakest === undefined || precedes(weakest, holder.priority, holder.order)) weakest = holder;
    }
    return weakest && hands[weakest.unit.index];
  }
}

/** A unit that has been called back to work is the first to be on duty again, and one under repair the last. */
function rankOfReturn({ holding }: Absence): number {
  const { unit, isOwned } = holding as Holding;
  if (unit.state === states.working) return 0;
  return isOwned || unit.holder === undefined ? 1 : 2;
}
