// Setup downtimes. The entrant runs the logic itself, in the place that it has claimed, so that a setup contends like
// an entity and can overlap no other downtime.

import type { Steps } from "../../kernel/task.js";
import { type Actor, runLogic } from "../../plant/actor.js";
import { type EntityType, entityOf } from "../../plant/entity.js";
import { assertOwnsNothing } from "../../plant/holdings.js";
import { observe, type UnitObserver } from "../../plant/hooks.js";
import type { LocationUnit } from "../../plant/location.js";
import { setInSetup } from "../../plant/occupancy.js";
import { type DowntimeTarget, unitsUnder } from "./downtimes.js";
import type { Upkeep } from "./occurrence.js";

interface SetupRow extends DowntimeTarget {
  /** None for ALL. */
  readonly entrant?: EntityType;
  readonly prior?: EntityType;
}

export function addSetup(row: SetupRow): void {
  for (const unit of unitsUnder(row, "A setup downtime") as LocationUnit[]) {
    const changeover = unit.observers?.find((observer) => observer instanceof Changeover) ?? new Changeover(unit);
    if (changeover.rows.push(row) === 1) observe(unit, changeover);
  }
}

class Changeover implements UnitObserver {
  readonly rows: SetupRow[] = [];
  /** What the unit is set up for; nothing in particular at first. */
  #type: EntityType | undefined = undefined;
  #lastSeated = 0;

  constructor(readonly unit: LocationUnit) {}

  entered(task: Actor): void {
    const { type, entryOrder } = entityOf(task);
    const prior = this.#type ?? type;
    const row =
      prior === type
        ? undefined
        : this.rows.find((it) => (it.entrant ?? type) === type && (it.prior ?? prior) === prior);
    this.#lastSeated = entryOrder;
    if (!row) this.#type = type;
    task.duty = row && this.#dutyOf(task);
    task.steps = row && this.#run(task, row);
    setInSetup(this.unit, row !== undefined);
  }

  /** A setup resumes only if no other entity has been in the unit meanwhile. */
  restored(task: Actor): void {
    const { type, entryOrder } = entityOf(task);
    if (!task.duty) {
      this.#type = type;
    } else if (this.#lastSeated !== entryOrder) {
      task.holdings?.splice(task.duty.kept);
      task.remaining = 0;
      this.entered(task);
    }
    this.#lastSeated = entryOrder;
    setInSetup(this.unit, task.duty !== undefined);
  }

  vacated(): void {
    setInSetup(this.unit, false);
  }

  /** A setup that starts over keeps the delay that it has had. */
  #dutyOf({ sim: { clock }, holdings, duty }: Actor): Upkeep {
    const kept = holdings?.length ?? 0;
    return {
      delay: (duty as Upkeep | undefined)?.delay ?? 0,
      withoutSince: clock,
      unit: this.unit,
      kept,
      holding: undefined,
      closesLocation: false,
      mayBeAbandoned: false,
      onTimer: (isRunning) => {
        this.unit.times.noteSetup?.(isRunning);
      },
    };
  }

  *#run(task: Actor, { logic, site }: SetupRow): Steps {
    const { type } = entityOf(task);
    yield* runLogic(task, logic);
    assertOwnsNothing(task, "The setup ends", site);
    task.duty = undefined;
    setInSetup(this.unit, false);
    this.#type = type;
  }
}
