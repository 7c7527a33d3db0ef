import { settle } from "../flow/admission.js";
import type { Happening } from "../kernel/events.js";
import { Fault, type Site, withCommas } from "../kernel/fault.js";
import { stepsPerEvent } from "../kernel/limits.js";
import type { Simulation } from "../kernel/simulation.js";
import { isEveryEntityStuck } from "./deadlock.js";
import type { Outline } from "./definition.js";

/** The clock must gain this much to count as moving, or waits of 1e-300 would pass for progress. */
const leastProgress = 1e-9;
/** How long downtimes and activated subroutines may go on alone before entities in WAIT UNTIL count as stuck. */
const maxEventsWithoutEntities = 2 ** 18;
const eventsPerPulse = 2 ** 14;

export class EventLoop {
  readonly #sim: Simulation;
  readonly #onPulse: () => void;
  #untilPulse = eventsPerPulse;
  #lastProgress = 0;

  /** `onPulse` is called between events, some tens of times a second. */
  constructor(sim: Simulation, onPulse: () => void) {
    this.#sim = sim;
    this.#onPulse = onPulse;
  }

  /** Runs every event up to the horizon, those at it included, and leaves the clock there. */
  runToHorizon(): void {
    const { events, period } = this.#sim;
    for (let event = events.peek(); event !== undefined && event.time <= period.horizon; event = events.peek())
      this.#run(event);
    this.#sim.clock = period.horizon;
  }

  /** Runs a model that has no run length, but not past the horizon. Returns false if it got that far without ending. */
  runOut({ canStop, site }: Outline): boolean {
    const sim = this.#sim;
    const { events, arrivals, period } = sim;
    const unending = arrivals?.rows.find((row) => !row.occurrences);
    if (unending && !canStop) throw endlessRun("These arrivals never end", unending.site);

    const { maxEvents } = sim.limits;
    let occurrences = 0;
    let sinceArrival = 0;
    let sinceEntity = 0;
    for (let event = events.peek(); event !== undefined && !this.#isOver(); event = events.peek()) {
      if (event.time > period.horizon) {
        sim.clock = period.horizon;
        return false;
      }
      this.#run(event);
      if (arrivals && arrivals.finiteOccurrences > occurrences) {
        occurrences = arrivals.finiteOccurrences;
        sinceArrival = 0;
      }
      if (++sinceArrival > maxEvents) {
        throw endlessRun(`The run has not ended after ${withCommas(maxEvents)} events`, sim.current?.site ?? site);
      }
      sinceEntity = sim.current?.entity === undefined ? sinceEntity + 1 : 0;
      if (arrivals?.openRows === 0 && this.#hasSeized(sinceEntity)) break;
    }
    return true;
  }

  /**
   * Whether the entities are stuck although events remain. That takes a look at every task, so it is asked only when
   * nothing but downtimes is left, and then whenever the number of events since an entity last ran has doubled.
   */
  #hasSeized(quietEvents: number): boolean {
    const { events, idleAlarms } = this.#sim;
    const tasks = this.#sim.tasks.items;
    if (quietEvents === 0) return events.size === idleAlarms && isEveryEntityStuck(this.#sim);
    if (2 * quietEvents < tasks.length || (quietEvents & (quietEvents - 1)) !== 0) return false;
    if (tasks.some((task) => task.entity && task.isScheduled)) return false;
    return quietEvents >= maxEventsWithoutEntities || isEveryEntityStuck(this.#sim);
  }

  #isOver(): boolean {
    const { arrivals, population } = this.#sim;
    return arrivals?.openRows === 0 && population === 0;
  }

  #run(event: Happening): void {
    const sim = this.#sim;
    if (--this.#untilPulse === 0) {
      this.#untilPulse = eventsPerPulse;
      this.#onPulse();
    }
    sim.period.timeline?.advance(event.time);
    sim.events.cancel(event);
    sim.clock = event.time;
    if (event.time > this.#lastProgress + leastProgress) {
      this.#lastProgress = event.time;
      sim.steps = 0;
    }
    sim.current = undefined;
    event.fire();
    settle(sim);
    const task = sim.current as Simulation["current"];
    if (task !== undefined) sim.countSteps(stepsPerEvent, task.site);
  }
}

function endlessRun(cause: string, site: Site): Fault {
  const advice = "Add one, such as `run 8 hr`, or give it with --run or the option runLength.";
  return new Fault("endless-run", `${cause}, and the model has no run length. ${advice}`, site);
}
