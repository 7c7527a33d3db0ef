// One occurrence of a downtime, which waits for its unit, runs its logic and gives the unit back. Also what logic can
// ask about the downtime, setup, absence or trip that it runs for.
import type { Site } from "../../kernel/fault.js";
import { toPriority } from "../../kernel/numbers.js";
import { outranks } from "../../kernel/priority.js";
import type { Steps } from "../../kernel/task.js";
import type { TimeUnit } from "../../kernel/time.js";
import { Actor, beginTask, endTask, type Field, type Logic } from "../../plant/actor.js";
import { assertOwnsNothing } from "../../plant/holdings.js";
import { LocationUnit } from "../../plant/location.js";
import { Holding, type ResourceUnit } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";
import { type State, states } from "../../plant/states.js";
import { contestOver } from "../preemption/contest.js";
import { endOutage, queueOutage } from "../preemption/displacement.js";
import type { Interruptible, Outage } from "../preemption/interruptions.js";
import { queueForUnit, vacate } from "../preemption/seizure.js";
import { awaitUnits } from "../requests/use.js";

export interface OccurrenceRow {
  readonly logic: Logic;
  readonly priority: number | Field;
  readonly isScheduled: boolean;
  readonly venue?: Outage["venue"];
  readonly site: Site;
}

/** Something that takes a unit out of service from time to time, as the search for deadlocks knows it. */
export interface Recurrence {
  /** The highest with which it can ask for the unit. */
  readonly priority: number;
  readonly venue: Outage["venue"];
  mayComeAgain(): boolean;
}

export class DowntimeRows {
  readonly #recurrences = new Map<Unit, Recurrence[]>();
  /** Whether a downtime of this unit of a resource is dropped, if it falls due now. */
  isExcused: ((unit: Unit) => boolean) | undefined = undefined;

  expect(unit: Unit, recurrence: Recurrence): void {
    if (!this.#recurrences.get(unit)?.push(recurrence)) this.#recurrences.set(unit, [recurrence]);
  }

  /** What may yet fall due for a unit that does no more work. */
  toCome(unit: Unit): Recurrence[] {
    return this.#recurrences.get(unit)?.filter((recurrence) => recurrence.mayComeAgain()) ?? [];
  }

  /** Whether a later outage may take a unit of a resource from this one, which ends it. */
  mayOust({ holding }: Outage): boolean {
    return !!holding?.isOwned && this.toCome(holding.unit).some(({ priority }) => outranks(priority, holding.priority));
  }
}

export class Occurrence implements Outage, Upkeep {
  readonly task: Actor;
  readonly kept = 0;
  readonly state: State;
  priority = 0;
  order = 0;
  delay = 0;
  withoutSince = 0;
  holding: Holding | undefined = undefined;
  closesLocation = false;

  /** `onOver` is called when it has ended, or has been abandoned. */
  constructor(
    sim: Simulation,
    readonly row: OccurrenceRow,
    readonly unit: Unit,
    readonly onOver?: () => void,
  ) {
    this.task = new Actor(
      sim,
      undefined,
      unit instanceof LocationUnit ? unit : undefined,
      `the downtime of ${unit.name}`,
    );
    this.task.duty = this;
    this.task.site = row.site;
    this.state = row.isScheduled ? states.offSchedule : states.down;
    this.withoutSince = sim.clock;
  }

  get venue(): Outage["venue"] {
    return this.row.venue;
  }

  get mayBeAbandoned(): boolean {
    return this.task.sim.part(DowntimeRows).mayOust(this);
  }

  abandoned(): void {
    this.onOver?.();
  }

  /** Queues it for its unit. */
  fallDue(): void {
    const { task, unit, row } = this;
    if (!(unit instanceof LocationUnit)) {
      if (task.sim.part(DowntimeRows).isExcused?.(unit)) {
        this.abandoned();
        return;
      }
      this.holding = new Holding(task, unit);
    }
    this.priority = toPriority(typeof row.priority === "number" ? row.priority : row.priority(task), row.site);
    this.order = task.sim.nextOrder();
    queueUp(this);
    beginTask(task, keepDown(this), row.site);
  }
}

/** Has an outage wait for its unit, at its present rank. */
export function queueUp(outage: Outage & Upkeep): void {
  const { unit, holding, priority } = outage;
  if (holding === undefined) {
    queueOutage(contestOver(unit as LocationUnit), outage, priority);
    return;
  }
  holding.priority = priority;
  holding.order = outage.order;
  holding.state = outage.state;
  queueForUnit(holding, priority);
}

function* keepDown(occurrence: Occurrence): Steps {
  const { task, unit, row, holding } = occurrence;
  if (awaitUnits(task)) yield;
  const steps = row.logic(task);
  if (steps) yield* steps;
  assertOwnsNothing(task, "The downtime ends", row.site);
  if (holding) vacate(holding);
  else endOutage(contestOver(unit as LocationUnit), occurrence);
  endTask(task);
  occurrence.onOver?.();
}

export type Unit = LocationUnit | ResourceUnit;

/** A duty, as these functions see it. */
export interface Upkeep extends Interruptible {
  readonly unit: Unit;
  /** What DTDELAY() gives, where that leaves out the time spent preempted. */
  readonly fixedDelay?: number;
}

function upkeepOf({ duty }: Actor): Upkeep | undefined {
  return duty as Upkeep | undefined;
}

/** DTDELAY(). */
export function downtimeDelay(task: Actor, unit?: TimeUnit): number {
  const upkeep = upkeepOf(task);
  return task.sim.toTime(upkeep?.fixedDelay ?? upkeep?.delay ?? 0, unit);
}

function resourceUnitOf(task: Actor): ResourceUnit | undefined {
  const unit = upkeepOf(task)?.unit;
  return unit instanceof LocationUnit ? undefined : unit;
}

/** RESOURCE(). */
export function downResource(task: Actor): number {
  return resourceUnitOf(task)?.resource.index ?? 0;
}

/** RESOURCEUNIT(). */
export function downResourceUnit(task: Actor): number {
  return (resourceUnitOf(task)?.index ?? -1) + 1;
}
