// One off-shift period or break of one unit, from its pre-logic to the return.
import { Alarm } from "../../kernel/events.js";
import type { Site } from "../../kernel/fault.js";
import { toPriority } from "../../kernel/numbers.js";
import { returningPriority } from "../../kernel/priority.js";
import type { Steps } from "../../kernel/task.js";
import type { TimeUnit } from "../../kernel/time.js";
import {
  Actor,
  beginTask,
  inUse,
  type Logic,
  runLogic,
  startTimer,
  timeRemaining,
  type Wait,
} from "../../plant/actor.js";
import { assertOwnsNothing } from "../../plant/holdings.js";
import { LocationUnit } from "../../plant/location.js";
import { Holding } from "../../plant/resource.js";
import { states } from "../../plant/states.js";
import { DowntimeRows, queueUp, type Unit, type Upkeep } from "../downtimes/occurrence.js";
import { contestOver } from "../preemption/contest.js";
import { endOutage, withdrawOutage } from "../preemption/displacement.js";
import type { Outage } from "../preemption/interruptions.js";
import { abandon, reconsiderUnit, vacate } from "../preemption/seizure.js";
import { awaitUnits } from "../requests/use.js";
import type { Agenda } from "./agenda.js";
import { type Attendance, type Standing, standings } from "./attendance.js";
import type { Leave } from "./calendar.js";

/** A unit on a calendar, as its absences know it. */
export interface Absentee {
  readonly unit: Unit;
  readonly agenda: Agenda;
  readonly attendance: Attendance;
  /** Hears that the standing of one of its absences may have changed. */
  update(): void;
  forget(absence: Absence): void;
}

/** Thrown by SKIP, which ends the logic from any depth of calls. */
class SkipSignal {}

const untilReturn: Wait = { describe: () => "its return", obstacles: () => undefined };
const forEver: Wait = { describe: () => "a calendar with work in it", obstacles: () => [] };

type Phase = "preLogic" | "going" | "logic" | "resting";

export class Absence implements Outage, Upkeep {
  readonly task: Actor;
  readonly unit: Unit;
  readonly holding: Holding | undefined;
  readonly kept = 0;
  readonly state = states.offSchedule;
  priority = 0;
  order = 0;
  delay = 0;
  withoutSince = 0;
  fixedDelay = 0;
  closesLocation = false;
  cutOffs = 0;
  phase: Phase = "preLogic";
  #hasUnit = false;
  #isTimeUp = false;
  /** Of a break, while its time is not running. */
  #remaining: number;
  readonly #return = new Alarm(() => this.#timeUp());

  constructor(
    readonly absentee: Absentee,
    readonly leave: Leave,
  ) {
    const { unit, agenda } = absentee;
    const here = unit instanceof LocationUnit ? unit : undefined;
    this.unit = unit;
    this.task = new Actor(agenda.sim, undefined, here, `the ${leave.isBreak ? "break" : "time off"} of ${unit.name}`);
    this.task.duty = this;
    this.holding = unit instanceof LocationUnit ? undefined : new Holding(this.task, unit);
    this.#remaining = leave.end - leave.begin;
  }

  get venue(): "break" | "offShift" {
    return this.leave.isBreak ? "break" : "offShift";
  }

  /** Those who could not have called the unit back do not get it afterwards either. */
  get returningPriority(): number {
    return returningPriority(this.priority + 100);
  }

  get mayBeAbandoned(): boolean {
    const rows = this.task.sim.part(DowntimeRows);
    if (this.leave.isBreak && rows.toCome(this.unit).some(({ venue }) => venue === "offShift")) return true;
    // One that has not got its unit, or is only resting, ends when its time is up.
    return ((this.phase === "going" || this.phase === "resting") && this.#return.isScheduled) || rows.mayOust(this);
  }

  get standing(): Standing {
    if (this.#hasUnit) return this.leave.isBreak ? standings.onBreak : standings.offShift;
    if (this.leave.isBreak) return this.#hasBegun ? standings.calledBack : standings.onShift;
    if (this.#isTimeUp) return standings.onShift;
    return this.phase === "preLogic" ? standings.undecided : standings.afterHours;
  }

  get timeLeft(): number {
    if (this.#isTimeUp) return 0;
    return this.#return.isScheduled ? this.task.sim.delayOf(this.#return) : this.#remaining;
  }

  get #hasBegun(): boolean {
    return this.phase === "logic" || this.phase === "resting";
  }

  fallDue(): void {
    const { task, leave } = this;
    if (!leave.isBreak) this.#runClock();
    if (leave.manner.preLogic === undefined) {
      beginTask(task, this.#stayAway(), leave.manner.site);
      this.#askForUnit();
    } else {
      this.absentee.update();
      beginTask(task, this.#prepare(), leave.manner.site).fire();
    }
  }

  /** Ends it at whatever step it is, with any logic in progress. */
  end(): void {
    const { unit, holding } = this;
    this.abandoned();
    abandon(this.task);
    if (holding !== undefined) vacate(holding);
    else if (this.closesLocation) endOutage(contestOver(unit as LocationUnit), this);
    else withdrawOutage(contestOver(unit as LocationUnit), this);
  }

  abandoned(): void {
    this.absentee.agenda.cancel(this.#return);
    this.absentee.forget(this);
  }

  setPriority(priority: number): void {
    this.priority = priority;
    if (this.holding !== undefined) this.holding.priority = priority;
    this.#reconsider();
  }

  canBeCalledBack(): boolean {
    return this.phase === "resting" || isUsing(this.task);
  }

  unitLost(): void {
    this.#hasUnit = false;
    this.absentee.update();
    // Whoever loses a location gives up its resources, so it must not go on asking for more.
    if (this.holding === undefined) this.#cutOff();
    if (!this.leave.isBreak) return;
    this.#remaining = this.timeLeft;
    this.absentee.agenda.cancel(this.#return);
  }

  unitGained(): void {
    const { task } = this;
    this.#hasUnit = true;
    this.absentee.update();
    const isOnItsWay = this.holding?.unit.approach !== undefined;
    if (!this.#hasBegun) {
      if (!isOnItsWay) this.setPriority(this.leave.manner.stayingPriority);
      return;
    }
    this.#cutOff();
    if (isOnItsWay) {
      if (this.phase === "resting") startTimer(task, 0, inUse);
      task.steps = this.#arriveAgain(task.steps);
    } else {
      this.#runClock();
      this.#reconsider();
    }
  }

  *#prepare(): Steps {
    const skips = yield* runSkippable(this.task, this.leave.manner.preLogic);
    if (!this.leave.isBreak) this.absentee.attendance.decide(skips ? standings.onShift : standings.afterHours);
    if (skips) assertOwnsNothing(this.task, "The shift logic ends", this.leave.manner.site);
    if (skips || this.#isTimeUp) return this.end();
    this.task.steps = this.#stayAway();
    this.#askForUnit();
    // It is the new steps that wake, so this never returns.
    yield;
  }

  #askForUnit(): void {
    this.phase = "going";
    this.absentee.update();
    this.priority = this.leave.manner.goingPriority;
    this.order = this.task.sim.nextOrder();
    queueUp(this);
  }

  *#stayAway(): Steps {
    const { task, leave } = this;
    const { logic, stayingPriority, site } = leave.manner;
    if (awaitUnits(task)) yield;
    this.phase = "logic";
    this.fixedDelay = Math.max(task.sim.clock - leave.begin, 0);
    if (this.priority !== stayingPriority) this.setPriority(stayingPriority);
    this.#runClock();
    const skips = logic !== undefined && (yield* runSkippable(task, logic));
    assertOwnsNothing(task, "The shift logic ends", site);
    if (skips || this.#isTimeUp) return this.end();
    this.phase = "resting";
    task.awaiting = leave.end === Infinity ? forEver : untilReturn;
    for (;;) {
      this.#reconsider();
      yield;
    }
  }

  *#arriveAgain(interrupted: Actor["steps"]): Steps {
    this.#runClock();
    this.task.steps = interrupted;
    yield "replaced";
  }

  /** Logic that is interrupted in a WAIT or a USE goes on at the next statement. */
  #cutOff(): void {
    const { task } = this;
    this.cutOffs++;
    task.remaining = 0;
    task.awaiting?.withdraw?.();
    if (task.helpers === undefined) return;
    task.helpers.forEach(abandon);
    task.helpers = undefined;
    startTimer(task, 0, inUse);
  }

  /** An off-shift period's time runs from when it is due, and a break's only while it is taken. */
  #runClock(): void {
    if (this.#return.isScheduled || this.#isTimeUp || this.#remaining === Infinity) return;
    this.absentee.agenda.addReturn(this.#return, this.#remaining);
  }

  #timeUp(): void {
    this.#isTimeUp = true;
    if (this.phase === "going" || this.phase === "resting") this.end();
    else this.absentee.update();
  }

  /** Gives those who wait for the unit another chance to take it. */
  #reconsider(): void {
    if (this.holding !== undefined) reconsiderUnit(this.holding.unit);
    else this.task.here?.location.reconsiderPreemption();
  }
}

/** Whether the time of some term of a USE is running. */
function isUsing(task: Actor): boolean {
  return task.helpers?.some(isUsing) ?? (task.timing === inUse && task.frozen === 0 && timeRemaining(task) > 0);
}

/** Returns true if the logic ends in SKIP. */
function* runSkippable(task: Actor, logic: Logic | undefined): Steps<boolean> {
  try {
    yield* runLogic(task, logic);
    return false;
  } catch (thrown) {
    if (thrown instanceof SkipSignal) return true;
    throw thrown;
  }
}

function absenceOf({ duty }: Actor): Absence {
  return duty as Absence;
}

/** SKIP. */
export function skipAbsence(): never {
  throw new SkipSignal();
}

/** PRIORITY. */
export function setAbsencePriority(task: Actor, priority: number, site: Site): void {
  absenceOf(task).setPriority(toPriority(priority, site));
}

/** DTLEFT(). */
export function absenceLeft(task: Actor, unit?: TimeUnit): number {
  return task.sim.toTime(absenceOf(task).timeLeft, unit);
}

/** DTLENGTH(). */
export function absenceLength(task: Actor, unit?: TimeUnit): number {
  const { begin, end } = absenceOf(task).leave;
  return task.sim.toTime(end - begin, unit);
}

/** FORLOCATION(). */
export function isForLocation(task: Actor): number {
  return Number(absenceOf(task).holding === undefined);
}

/** FORRESOURCE(). */
export function isForResource(task: Actor): number {
  return 1 - isForLocation(task);
}
