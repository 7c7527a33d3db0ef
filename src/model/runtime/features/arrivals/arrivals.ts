import { Alarm, EventHeap, type Happening } from "../../kernel/events.js";
import type { Site } from "../../kernel/fault.js";
import { stepsPerEvent } from "../../kernel/limits.js";
import { toQuantity } from "../../kernel/numbers.js";
import { Actor, type Field, type Logic, resume } from "../../plant/actor.js";
import type { Entity, EntityType } from "../../plant/entity.js";
import { introduce } from "../../plant/journey.js";
import type { Location } from "../../plant/location.js";
import { enter, reservePlace } from "../../plant/occupancy.js";
import type { ProcessRecord } from "../../plant/records.js";
import { settle } from "../../plant/settling.js";
import type { Simulation } from "../../plant/simulation.js";
import { spawn } from "../../plant/spares.js";

interface ArrivalRow {
  readonly entity: EntityType;
  readonly location: Location;
  /** The first record that its entities meet, if there is one. */
  readonly record?: ProcessRecord | undefined;
  /** None for INF, which fills the location. */
  readonly quantity?: number | Field | undefined;
  readonly first: Field;
  /** None for INF. */
  readonly occurrences?: Field | undefined;
  readonly every: Field;
  readonly logic?: Logic | undefined;
  readonly site: Site;
}

/** Gives the alarm that the event queue holds for a row's next occurrence. */
export type Agenda = (occurrence: Alarm, delay: number) => Happening;

/**
 * Has simultaneous rows go in table order, whenever they were scheduled. Their occurrences are kept apart, by time and
 * then by row, and the event queue holds one interchangeable alarm for each, which runs whichever is first.
 */
export function arrivalAgenda(sim: Simulation): Agenda {
  const agenda = new EventHeap();
  /** The alarm that is ringing, until the row that it runs sets it again. */
  let ringing: Alarm | undefined;
  function newAlarm(): Alarm {
    const alarm = new Alarm(() => {
      const occurrence = agenda.items[0] as Alarm;
      ringing = alarm;
      agenda.remove(occurrence);
      occurrence.fire();
    });
    return alarm;
  }
  return (occurrence, delay) => {
    sim.setTime(occurrence, delay);
    agenda.add(occurrence);
    const alarm = ringing ?? newAlarm();
    ringing = undefined;
    return alarm;
  };
}

/** A lone row needs no `agenda`, since it has no ties to settle. */
export function addArrival(sim: Simulation, row: ArrivalRow, agenda?: Agenda): void {
  const arrivals = new Arrivals(sim, row, agenda);
  arrivals.occurrence.order = sim.starters.push(() => arrivals.start());
}

type SourceRow = Pick<ArrivalRow, "entity" | "location" | "occurrences" | "site">;

/** Counts a row among the model's sources, and returns the actor that evaluates its fields. */
export function addSource(sim: Simulation, { entity, location, occurrences, site }: SourceRow): Actor {
  sim.sources.exist = true;
  if (occurrences === undefined) sim.sources.endless ??= site;
  entity.doors.add(location);
  const fields = new Actor(sim, undefined, undefined, `the arrivals of ${entity.name}`);
  fields.site = site;
  return fields;
}

/** At the start of the run. Returns how often the row will occur. */
export function openSource(fields: Actor, { occurrences, site }: SourceRow): number {
  fields.sim.current = fields;
  const count = occurrences ? toQuantity(occurrences(fields), site) : Infinity;
  if (count > 0) fields.sim.sources.open++;
  return count;
}

class Arrivals {
  readonly occurrence = new Alarm(() => this.occur());
  readonly fields: Actor;
  /** A copy of one fixed shape, whichever columns the row has. */
  readonly row: { readonly [Column in keyof Required<ArrivalRow>]: ArrivalRow[Column] };
  left = Infinity;

  constructor(
    readonly sim: Simulation,
    { entity, location, record, quantity, first, occurrences, every, logic, site }: ArrivalRow,
    readonly agenda: Agenda | undefined,
  ) {
    this.row = { entity, location, record, quantity, first, occurrences, every, logic, site };
    this.fields = addSource(sim, this.row);
  }

  start(): void {
    const { sim, fields, row } = this;
    this.left = openSource(fields, row);
    if (this.left === 0) return;
    const delay = this.delayBy(row.first);
    if (delay > 0) this.scheduleAfter(delay);
    else sim.starters.push(() => this.scheduleLast());
  }

  /** A starter that is added by another runs after all of them, so what is closed at clock 0 is closed by then. */
  scheduleLast(): void {
    settle(this.sim);
    this.scheduleAfter(0);
  }

  delayBy(interval: Field): number {
    return this.sim.toTicks(interval(this.fields), this.row.site);
  }

  scheduleAfter(delay: number): void {
    const { agenda, occurrence } = this;
    this.sim.schedule(agenda === undefined ? occurrence : agenda(occurrence, delay), delay);
  }

  occur(): void {
    const { sim, fields, row } = this;
    const { quantity = Infinity, site } = row;
    sim.current = fields;
    sim.countSteps(stepsPerEvent, site);
    bringIn(sim, row, typeof quantity === "number" ? quantity : toQuantity(quantity(fields), site));
    if (row.occurrences !== undefined) sim.sources.eventsSinceFinite = 0;
    sim.current = fields;
    if (--this.left > 0) this.scheduleAfter(this.delayBy(row.every));
    else sim.sources.open--;
  }
}

export interface Consignment {
  readonly entity: EntityType;
  readonly location: Location;
  readonly record: ProcessRecord | undefined;
  readonly logic: Logic | undefined;
  readonly site: Site;
}

/** The whole batch enters before any of it moves on. Those without room are turned away, unless it is infinite. */
export function bringIn(sim: Simulation, { entity, location, record, logic, site }: Consignment, count: number): void {
  let first: Actor | undefined;
  let others: Actor[] | undefined;
  let left = count;
  for (; left > 0; left--) {
    const unit = reservePlace(location, 0, sim.nextOrder(), entity);
    if (unit === undefined) break;
    const task = spawn(sim, entity, sim.blankAttributes);
    sim.current = task;
    sim.onChange?.("originate", task.entity as Entity);
    introduce(task, unit, record, site);
    if (first === undefined) first = task;
    else if (others === undefined) others = [task];
    else others.push(task);
    logic?.(task);
    enter(task, unit, 0);
  }
  if (left > 0 && left < Infinity) location.turnAway(entity, left);
  if (first !== undefined) resume(first);
  if (sim.isUnsettled) settle(sim);
  if (others !== undefined) others.forEach(startNow);
}

function startNow(task: Actor): void {
  resume(task);
  settle(task.sim);
}
