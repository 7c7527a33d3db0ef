// Running events, until the horizon or until a run without a length is over.

import type { Happening } from "../kernel/events.js";
import { Fault, type Site, withCommas } from "../kernel/fault.js";
import { stepsPerEvent } from "../kernel/limits.js";
import { isLater } from "../kernel/time.js";
import { Actor, resume } from "../plant/actor.js";
import { settle } from "../plant/settling.js";
import type { Simulation } from "../plant/simulation.js";
import type { TimelineRecorder } from "../results/timeline.js";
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

/** The clock must gain a nanosecond to count as moving, or waits of 1e-300 would pass for progress. */
const leastProgress = 1e-3;
const eventsPerPulse = 2 ** 14;

export class EventLoop {
  lastProgress = 0;

  /** `ending` is for a run without a length. `onPulse` is called between events, some tens of times a second. */
  constructor(
    readonly sim: Simulation,
    readonly timeline: TimelineRecorder | undefined,
    readonly ending: Ending | undefined,
    readonly onPulse: () => void,
  ) {}

  /** Runs every event up to the horizon, those at it included. Returns false if the run ends before that. */
  run(): boolean {
    const { sim, ending } = this;
    while (this.runSome()) this.onPulse();
    if (ending !== undefined && (ending.hasEnded || sim.events.isEmpty)) return false;
    sim.moveTo(sim.horizon, 0);
    return true;
  }

  /** Returns true if there is more to run. */
  runSome(): boolean {
    const { sim, ending, timeline } = this;
    const { events } = sim;
    if (ending?.isOver()) return false;
    for (let left = eventsPerPulse; left > 0; left--) {
      const { now, soonest } = events;
      let event: Happening;
      // What was scheduled for this instant before it began goes first.
      if (now !== undefined && (soonest === undefined || soonest.time > sim.instantEnd)) {
        event = now;
        events.takeNow(event);
      } else {
        if (soonest === undefined) return false;
        event = soonest;
        const { time } = event;
        if (time > sim.instantEnd) {
          if (time < sim.horizon) sim.moveTo(time, event.residue);
          else if (isLater(time, sim.horizon)) return false;
          else sim.moveTo(sim.horizon, 0);
          if (timeline !== undefined) timeline.advance(sim.clock);
          if (time > this.lastProgress + leastProgress) {
            this.lastProgress = time;
            sim.steps = 0;
          }
        }
        events.takeSoonest(event);
      }
      if (event instanceof Actor) {
        resume(event);
      } else {
        sim.current = undefined;
        event.fire();
      }
      if (sim.isUnsettled) settle(sim);
      const task = sim.current as Simulation["current"];
      sim.onChange?.("settle", task?.entity);
      if (task !== undefined) sim.countSteps(stepsPerEvent, task.site);
      if (ending !== undefined && ending.countEvent(task) === true) return false;
    }
    return true;
  }
}
