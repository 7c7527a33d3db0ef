// Puts units on calendars, and has their absences fall due.
import { Alarm } from "../../kernel/events.js";
import { Fault, type Site } from "../../kernel/fault.js";
import { toPriority, wholeBetween } from "../../kernel/numbers.js";
import { snapped } from "../../kernel/time.js";
import type { Logic } from "../../plant/actor.js";
import { type Location, LocationUnit } from "../../plant/location.js";
import type { Resource } from "../../plant/resource.js";
import { settle } from "../../plant/settling.js";
import type { Simulation } from "../../plant/simulation.js";
import { expectTimeOff } from "../downtimes/losses.js";
import { DowntimeRows, type Recurrence, type Unit } from "../downtimes/occurrence.js";
import { contestLocation } from "../preemption/contest.js";
import { Absence, type Absentee } from "./absence.js";
import { Agenda } from "./agenda.js";
import { Attendance, reportAttendance, type Standing, standings } from "./attendance.js";
import { type Calendar, type Leave, leavesUnder, type Manner, type Shift } from "./calendar.js";

/** The first and last number of each range. */
type UnitRanges = readonly (readonly [number, number])[];

interface MemberRow {
  readonly target: Location | Resource;
  /** None for all units. */
  readonly ranges?: UnitRanges;
  readonly site: Site;
}

interface ShiftRow {
  readonly calendar: Calendar;
  readonly members: readonly MemberRow[];
  readonly from: number;
  readonly priorities: readonly [number, number, number, number];
  readonly pre_off_shift?: Logic;
  readonly off_shift?: Logic;
  readonly pre_break?: Logic;
  readonly on_break?: Logic;
  readonly site: Site;
}

export class Member implements Absentee {
  readonly attendance: Attendance;
  readonly shifts: Shift[] = [];
  /** Those that are due, and not over. */
  readonly absences: Absence[] = [];

  constructor(
    readonly agenda: Agenda,
    readonly unit: Unit,
  ) {
    this.attendance = new Attendance(agenda.sim, unit);
    unit.times = this.attendance;
  }

  get isOffShift(): boolean {
    return this.absences.some(({ leave, phase }) => !leave.isBreak && phase !== "preLogic");
  }

  update(): void {
    const { absences } = this;
    let highest: Standing = standings.onShift;
    for (let index = 0; index < absences.length; index++) {
      const { standing } = absences[index] as Absence;
      if (standing > highest) highest = standing;
    }
    this.attendance.setStanding(highest);
  }

  forget(absence: Absence): void {
    this.absences.splice(this.absences.indexOf(absence), 1);
    this.update();
  }

  fallDue(leave: Leave): void {
    const { absences } = this;
    if (!leave.isBreak && absences.length > 0) for (const other of [...absences]) if (other.leave.isBreak) other.end();
    const absence = new Absence(this, leave);
    absences.push(absence);
    absence.fallDue();
  }
}

export class Staff {
  readonly members = new Map<Unit, Member>();
  readonly agenda: Agenda;

  constructor(readonly sim: Simulation) {
    this.agenda = new Agenda(sim);
    reportAttendance(sim);
    sim.starters.push(() => this.#start());
  }

  assign(unit: Unit, shift: Shift, site: Site): void {
    const member = this.members.get(unit) ?? new Member(this.agenda, unit);
    this.members.set(unit, member);
    const rival = member.shifts.find(({ from }) => from === shift.from);
    if (rival === undefined) member.shifts.push(shift);
    else if (rival !== shift) throw new Fault("invalid-shift", twoShiftsAtOnce(unit.name), site);
  }

  /** Units under the same rows share one timetable. */
  #start(): void {
    const teams = new Map<string, Member[]>();
    for (const member of this.members.values()) {
      const key = member.shifts
        .sort((left, right) => left.from - right.from)
        .map(({ order }) => order)
        .join();
      if (!teams.get(key)?.push(member)) teams.set(key, [member]);
    }
    for (const [order, team] of [...teams.values()].entries()) this.#follow(team, order);
    this.agenda.ring();
    // Their main logic then comes before the arrivals of clock 0.
    settle(this.sim);
  }

  #follow(team: readonly Member[], order: number): void {
    const leaves = leavesUnder((team[0] as Member).shifts);
    let leave: Leave | undefined;
    const departure = new Alarm(() => {
      for (const member of team) member.fallDue(leave as Leave);
      planNext();
    });
    const planNext = (): void => {
      leave = leaves.next().value ?? undefined;
      if (leave !== undefined) this.agenda.addDeparture(departure, leave.begin);
    };
    departure.order = order;
    planNext();
  }
}

export function twoShiftsAtOnce(name: string): string {
  return `${name} is given two calendars from the same time.`;
}

export function addShift(sim: Simulation, row: ShiftRow): void {
  const { calendar, priorities, site } = row;
  const mannerOf = (index: 0 | 2, preLogic: Logic | undefined, logic: Logic | undefined): Manner => ({
    goingPriority: toPriority(priorities[index], site),
    stayingPriority: toPriority(priorities[index + 1] as number, site),
    preLogic,
    logic,
    site,
  });
  const offShift = mannerOf(0, row.pre_off_shift, row.off_shift);
  const onBreak = mannerOf(2, row.pre_break, row.on_break);
  const shift = { calendar, from: snapped(sim.toTicks(row.from, site)), offShift, onBreak, order: sim.nextOrder() };
  const recurrences: Recurrence[] = [
    {
      priority: offShift.goingPriority,
      venue: "offShift",
      mayComeAgain: () => calendar.hasTimeOffAfter(Math.max(sim.clock, shift.from)),
    },
    { priority: onBreak.goingPriority, venue: "break", mayComeAgain: () => calendar.hasBreaks },
  ];
  for (const member of row.members) {
    for (const unit of unitsOf(member)) {
      sim.part(Staff).assign(unit, shift, member.site);
      for (const recurrence of recurrences) sim.part(DowntimeRows).expect(unit, recurrence);
      if (unit instanceof LocationUnit) contestLocation(unit.location);
      else expectTimeOff(unit.resource);
    }
  }
}

function unitsOf({ target: { name, units }, ranges, site }: MemberRow): readonly Unit[] {
  const numberFrom = (low: number, value: number): number =>
    wholeBetween(value, low, units.length, `A unit of ${name}`, site);
  if (ranges === undefined) return units;
  return ranges.flatMap<Unit>(([first, last]) => {
    const low = numberFrom(1, first);
    return units.slice(low - 1, numberFrom(low, last));
  });
}

/** For ranges that are written with `to`. */
export function withoutEmpty(ranges: UnitRanges): UnitRanges {
  return ranges.filter(([first, last]) => !(Math.trunc(last) < Math.trunc(first)));
}

/** `skip_off_shift_downtimes`. */
export function skipOffShiftDowntimes(sim: Simulation): void {
  const { members } = sim.part(Staff);
  sim.part(DowntimeRows).isExcused = (unit) => members.get(unit)?.isOffShift ?? false;
}
