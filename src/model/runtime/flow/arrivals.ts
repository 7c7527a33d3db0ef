import { Alarm, EventHeap } from "../kernel/events.js";
import type { Site } from "../kernel/fault.js";
import { stepsPerEvent } from "../kernel/limits.js";
import type { Simulation } from "../kernel/simulation.js";
import { type Field, type Logic, Task } from "../kernel/task.js";
import { toDuration } from "../kernel/timer.js";
import { toQuantity } from "../logic/arithmetic.js";
import { settle } from "./admission.js";
import { blankAttributes, type EntityType, entityOf } from "./entity.js";
import { beginJourney } from "./journey.js";
import { enter, type Location } from "./location.js";
import { spawn } from "./spares.js";

interface ArrivalRow {
  readonly entity: EntityType;
  readonly location: Location;
  /** None for INF, which fills the location. */
  readonly quantity?: Field;
  readonly first: Field;
  /** None for INF. */
  readonly occurrences?: Field;
  readonly every: Field;
  readonly logic?: Logic;
  readonly site: Site;
}

export function addArrival(sim: Simulation, row: ArrivalRow): void {
  sim.arrivals ??= new ArrivalSchedule(sim);
  sim.arrivals.rows.push(row);
}

export class ArrivalSchedule {
  readonly rows: ArrivalRow[] = [];
  /** Rows that have occurrences left. */
  openRows = 0;
  /** Occurrences so far of the rows that will end. */
  finiteOccurrences = 0;
  readonly #sim: Simulation;
  readonly #blankAttributes: readonly number[];
  /**
   * The next occurrence of each row, by time and then by row. The event queue holds one interchangeable alarm for
   * each, which runs whichever is first here; so simultaneous rows go in table order, whenever they were scheduled.
   */
  readonly #agenda = new EventHeap();
  /** The alarm that is ringing, which the row that it runs sets again. */
  #ringing: Alarm | undefined = undefined;

  constructor(sim: Simulation) {
    this.#sim = sim;
    this.#blankAttributes = blankAttributes(sim);
  }

  start(): void {
    this.rows.forEach((row, index) => {
      const fields = new Task(this.#sim, undefined, undefined, `the arrivals of ${row.entity.name}`);
      this.#sim.current = fields;
      let left = row.occurrences ? toQuantity(row.occurrences(fields), row.site) : Infinity;
      const occurrence = new Alarm(() => {
        this.#arrive(row, fields);
        if (row.occurrences !== undefined) this.finiteOccurrences++;
        this.#sim.current = fields;
        if (--left > 0) this.#schedule(occurrence, toDuration(row.every(fields), row.site));
        else this.openRows--;
      });
      occurrence.order = index;
      fields.site = row.site;
      if (left === 0) return;
      this.openRows++;
      this.#schedule(occurrence, toDuration(row.first(fields), row.site));
    });
  }

  #schedule(occurrence: Alarm, delay: number): void {
    // A lone row has no ties to settle.
    this.#sim.schedule(this.rows.length === 1 ? occurrence : this.#enterInAgenda(occurrence, delay), delay);
  }

  #enterInAgenda(occurrence: Alarm, delay: number): Alarm {
    occurrence.time = this.#sim.clock + delay;
    this.#agenda.add(occurrence);
    return this.#ringing ?? this.#newAlarm();
  }

  #newAlarm(): Alarm {
    const alarm = new Alarm(() => {
      const occurrence = this.#agenda.first as Alarm;
      this.#ringing = alarm;
      this.#agenda.remove(occurrence);
      occurrence.fire();
    });
    return alarm;
  }

  /** The whole batch enters before any of it moves on. */
  #arrive({ entity: type, location, quantity, logic, site }: ArrivalRow, fields: Task): void {
    const sim = this.#sim;
    let others: Task[] | undefined;
    let first: Task | undefined;
    sim.current = fields;
    sim.countSteps(stepsPerEvent, site);
    let left = quantity ? toQuantity(quantity(fields), site) : Infinity;
    for (; left > 0; left--) {
      const unit = location.reserveUnit(0, Infinity);
      if (!unit) break;
      const task = spawn(sim, type, this.#blankAttributes, unit);
      sim.current = task;
      beginJourney(task, site);
      if (!first) first = task;
      else if (others) others.push(task);
      else others = [task];
      logic?.(task);
      enter(task, entityOf(task), unit, 0);
    }
    if (quantity && left > 0) location.turnAway(type, left);
    first?.fire();
    settle(sim);
    others?.forEach(startNow);
  }
}

function startNow(task: Task): void {
  task.fire();
  settle(task.sim);
}
