import { Fault, type Site, withCommas } from "../kernel/fault.js";
import type { Actor } from "../plant/actor.js";
import type { Simulation } from "../plant/simulation.js";
import { isEveryEntityStuck } from "./deadlock.js";
import type { Outline } from "./definition.js";

/** How long downtimes and activated subroutines may go on alone before entities in WAIT UNTIL count as stuck. */
const maxEventsWithoutEntities = 2 ** 18;

/** Decides when a run without a length is over. */
export class Ending {
  hasEnded = false;
  occurrences = 0;
  sinceArrival = 0;
  sinceEntity = 0;

  constructor(
    readonly sim: Simulation,
    readonly outline: Outline,
  ) {
    const endless = sim.sources?.endless;
    if (endless !== undefined && !outline.canStop) throw endlessRun("These arrivals never end", endless);
  }

  isOver(): boolean {
    const { sources, population } = this.sim;
    this.hasEnded = population === 0 && sources?.open === 0;
    return this.hasEnded;
  }

  /** Counts an event that has just run. Returns true if the run is over, or its entities are stuck although events remain. */
  countEvent(task: Actor | undefined): boolean {
    const { sources, limits } = this.sim;
    if (sources !== undefined && sources.finiteOccurrences > this.occurrences) {
      this.occurrences = sources.finiteOccurrences;
      this.sinceArrival = 0;
    }
    if (++this.sinceArrival > limits.maxEvents) throw this.tooManyEvents();
    this.sinceEntity = task === undefined || task.entity === undefined ? this.sinceEntity + 1 : 0;
    return sources !== undefined && sources.open === 0 && this.isOverOrStuck();
  }

  isOverOrStuck(): boolean {
    this.hasEnded = this.isOver() || isStuckAfter(this.sim, this.sinceEntity);
    return this.hasEnded;
  }

  tooManyEvents(): Fault {
    const { limits, current } = this.sim;
    return endlessRun(
      `The run has not ended after ${withCommas(limits.maxEvents)} events`,
      current?.site ?? this.outline.site,
    );
  }
}

/**
 * That takes a look at every actor, so it is asked only when nothing but downtimes is left, and then whenever the
 * number of events since an entity last ran has doubled.
 */
function isStuckAfter(sim: Simulation, quietEvents: number): boolean {
  const tasks = sim.tasks.items;
  if (quietEvents === 0) return sim.events.size === sim.idleAlarms && isEveryEntityStuck(sim);
  if (2 * quietEvents < tasks.length || (quietEvents & (quietEvents - 1)) !== 0) return false;
  if (tasks.some((task) => task.entity && task.isScheduled)) return false;
  return quietEvents >= maxEventsWithoutEntities || isEveryEntityStuck(sim);
}

function endlessRun(cause: string, site: Site): Fault {
  const advice = "Add one, such as `run 8 hr`, or give it with --run or the option runLength.";
  return new Fault("endless-run", `${cause}, and the model has no run length. ${advice}`, site);
}
