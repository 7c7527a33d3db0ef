import { Alarm, addFirst, EventHeap, type Happening } from "../../kernel/events.js";
import { isLater } from "../../kernel/time.js";
import type { Simulation } from "../../plant/simulation.js";

/** Returns are ranked after every departure, so that a break which runs into the end of a shift frees nobody. */
const firstReturn = 2 ** 30;

/**
 * What the calendars have to come. All that is due at one instant is one event, ahead of the instant's others: work that
 * ends or arrives at 14:00 finds the early shift gone and the late one there, and none goes to a unit about to leave.
 */
export class Agenda {
  readonly #entries = new EventHeap();
  readonly #alarm = new Alarm(() => {
    this.sim.idleAlarms--;
    this.ring();
  });
  #isRinging = false;
  #returns = firstReturn;

  constructor(readonly sim: Simulation) {}

  /** Departures at one time go by their `order`. */
  addDeparture(entry: Alarm, time: number): void {
    entry.time = time;
    this.#entries.add(entry);
    this.#setAlarm();
  }

  addReturn(entry: Alarm, delay: number): void {
    this.sim.setTime(entry, delay);
    entry.order = this.#returns++;
    this.#entries.add(entry);
    this.#setAlarm();
  }

  cancel(entry: Alarm): void {
    if (!entry.isScheduled) return;
    this.#entries.remove(entry);
    this.#setAlarm();
  }

  /** Runs all that is due. */
  ring(): void {
    this.#isRinging = true;
    for (let entry = this.#first; entry !== undefined && !isLater(entry.time, this.sim.clock); entry = this.#first) {
      this.#entries.remove(entry);
      entry.fire();
    }
    this.#isRinging = false;
    this.#setAlarm();
  }

  get #first(): Happening | undefined {
    const { items } = this.#entries;
    return items.length > 0 ? items[0] : undefined;
  }

  #setAlarm(): void {
    if (this.#isRinging) return;
    const { sim } = this;
    const alarm = this.#alarm;
    const first = this.#first;
    if (alarm.isScheduled && alarm.time === first?.time) return;
    if (alarm.isScheduled) sim.idleAlarms--;
    sim.events.cancel(alarm);
    if (first === undefined) return;
    sim.idleAlarms++;
    alarm.time = first.time;
    alarm.residue = first.residue;
    addFirst(sim.events, alarm);
  }
}
