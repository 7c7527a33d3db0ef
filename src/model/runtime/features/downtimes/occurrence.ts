// One occurrence of a downtime: it waits for its unit, runs its logic, and gives the unit back.

import type { Site } from "../../kernel/fault.js";
import { toPriority } from "../../kernel/numbers.js";
import type { Steps } from "../../kernel/task.js";
import { Actor, beginTask, endTask, type Field, type Logic } from "../../plant/actor.js";
import { assertOwnsNothing } from "../../plant/holdings.js";
import { LocationUnit } from "../../plant/location.js";
import { Holding } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";
import { type State, states } from "../../plant/states.js";
import { contestOver } from "../preemption/contest.js";
import { endOutage, queueOutage } from "../preemption/displacement.js";
import type { Outage } from "../preemption/interruptions.js";
import { queueForUnit, vacate } from "../preemption/seizure.js";
import { awaitUnits } from "../requests/use.js";
import type { Unit, Upkeep } from "./upkeep.js";

export interface OccurrenceRow {
  readonly logic: Logic;
  readonly priority: Field;
  readonly isScheduled: boolean;
  readonly venue?: Outage["venue"];
  readonly site: Site;
}

export class DowntimeRows {
  /** How many rows of the downtime table, and preemptive shifts, apply to each unit of a resource. */
  readonly counts = new Map<Unit, number>();
  /** Whether a downtime of this unit of a resource is dropped, if it falls due now. */
  isExcused: ((unit: Unit) => boolean) | undefined = undefined;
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
    return (this.holding?.isOwned ?? false) && (this.task.sim.part(DowntimeRows).counts.get(this.unit) ?? 0) > 1;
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
    this.priority = toPriority(row.priority(task), row.site);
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
