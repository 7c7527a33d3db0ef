// Setup downtimes. The entrant runs the logic itself, in the place that it has claimed, so that a setup contends like
// an entity and can overlap no other downtime.
import { runLogic, type Steps, type Task } from "../kernel/task.js";
import { type DowntimeTarget, unitsUnder } from "./downtimes.js";
import { assertOwnsNothing, type Entity, type EntityType, entityOf } from "./entity.js";
import { restartJourney } from "./journey.js";
import type { LocationUnit, UnitObserver } from "./location.js";

interface SetupRow extends DowntimeTarget {
  /** None for ALL. */
  readonly entrant?: EntityType;
  readonly prior?: EntityType;
}

export function addSetup(row: SetupRow): void {
  for (const unit of unitsUnder(row, "A setup downtime") as LocationUnit[]) {
    const changeover = unit.observers.find((observer) => observer instanceof Changeover) ?? new Changeover(unit);
    if (changeover.rows.push(row) === 1) unit.observers.push(changeover);
  }
}

class Changeover implements UnitObserver {
  readonly rows: SetupRow[] = [];
  /** What the unit is set up for; nothing in particular at first. */
  #type: EntityType | undefined = undefined;
  #lastSeated: Entity | undefined = undefined;

  constructor(readonly unit: LocationUnit) {}

  entered(task: Task): void {
    const entity = entityOf(task);
    const { type } = entity;
    const prior = this.#type ?? type;
    const row =
      prior === type
        ? undefined
        : this.rows.find((it) => (it.entrant ?? type) === type && (it.prior ?? prior) === prior);
    this.#lastSeated = entity;
    if (!row) this.#type = type;
    const { clock } = task.sim;
    task.downtime = row && {
      dueAt: clock,
      beganAt: clock,
      resourceUnit: undefined,
      kept: task.holdings?.length ?? 0,
      setup: this.#run(task, row),
    };
    this.unit.setInSetup(row !== undefined);
  }

  /** A setup resumes only if no other entity has been in the unit meanwhile. */
  restored(task: Task): void {
    const entity = entityOf(task);
    if (!task.downtime) {
      this.#type = entity.type;
    } else if (this.#lastSeated !== entity) {
      task.holdings?.splice(task.downtime.kept);
      task.remaining = 0;
      restartJourney(task);
      this.entered(task);
    }
    this.#lastSeated = entity;
    this.unit.setInSetup(task.downtime !== undefined);
  }

  vacated(): void {
    this.unit.setInSetup(false);
  }

  *#run(task: Task, { logic, site }: SetupRow): Steps {
    const { type } = entityOf(task);
    task.waitsOnResults = true;
    yield* runLogic(task, logic);
    assertOwnsNothing({ holdings: task.holdings?.slice(task.downtime?.kept) }, "The setup ends", site);
    task.downtime = undefined;
    this.unit.setInSetup(false);
    this.#type = type;
  }
}
