import { Alarm } from "../../kernel/events.js";
import type { LocationUnit } from "../../plant/location.js";
import type { ResourceUnit } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";
import { listenToWork } from "../../plant/work.js";

/** Counts down the time for which a unit works, and calls `onDue` when none is left. */
export class UsageMeter {
  readonly #sim: Simulation;
  readonly #alarm: Alarm;
  #remaining: number | undefined = undefined;
  #isWorking = false;

  constructor(sim: Simulation, unit: LocationUnit | ResourceUnit, onDue: () => void) {
    listenToWork(unit, (isWorking) => this.setWorking(isWorking));
    this.#sim = sim;
    this.#alarm = new Alarm(() => {
      this.#remaining = undefined;
      onDue();
    });
  }

  arm(usage: number): void {
    this.#remaining = usage;
    if (usage === 0) this.#alarm.fire();
    else if (this.#isWorking) this.#sim.schedule(this.#alarm, usage);
  }

  setWorking(isWorking: boolean): void {
    if (isWorking === this.#isWorking) return;
    this.#isWorking = isWorking;
    if (this.#remaining === undefined) return;
    if (isWorking) {
      this.#sim.schedule(this.#alarm, this.#remaining);
      return;
    }
    this.#remaining = this.#sim.delayOf(this.#alarm);
    this.#sim.events.cancel(this.#alarm);
    if (this.#remaining === 0) this.#alarm.fire();
  }
}
