import { Fault, type Site, withCommas } from "../kernel/fault.js";
import type { Actor } from "../plant/actor.js";
import type { Simulation } from "../plant/simulation.js";
import type { Outline } from "./definition.js";

/** Decides when a run without a length is over. */
export class Ending {
  hasEnded = false;
  sinceEntity = 0;

  constructor(
    readonly sim: Simulation,
    readonly outline: Outline,
  ) {
    const endless = sim.sources.endless;
    if (endless !== undefined && !outline.canStop) throw endlessRun("These arrivals never end", endless);
  }

  isOver(): boolean {
    const { sources, population } = this.sim;
    this.hasEnded = population === 0 && sources.exist && sources.open === 0;
    return this.hasEnded;
  }

  /** Counts an event that has just run. Returns true if the run is over, or all its entities are stuck. */
  countEvent(task: Actor | undefined): boolean {
    const { sources, limits } = this.sim;
    if (++sources.eventsSinceFinite > limits.maxEvents) throw this.tooManyEvents();
    this.sinceEntity = task === undefined || task.entity === undefined ? this.sinceEntity + 1 : 0;
    return sources.open === 0 && sources.exist && this.isOverOrStuck();
  }

  isOverOrStuck(): boolean {
    this.hasEnded = this.isOver() || (this.outline.deadlocks?.hasSeized(this.sim, this.sinceEntity) ?? false);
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

function endlessRun(cause: string, site: Site): Fault {
  const advice = "Add one, such as `run 8 hr`, or give it with --run or the option runLength.";
  return new Fault("endless-run", `${cause}, and the model has no run length. ${advice}`, site);
}
