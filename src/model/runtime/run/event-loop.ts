import { type Happening, immediate } from "../kernel/events.js";
import { stepsPerEvent } from "../kernel/limits.js";
import { isLater } from "../kernel/time.js";
import { settle } from "../plant/admission.js";
import type { Simulation } from "../plant/simulation.js";
import type { TimelineRecorder } from "../results/timeline.js";
import type { Ending } from "./ending.js";

/** The clock must gain a nanosecond to count as moving, or waits of 1e-300 would pass for progress. */
const leastProgress = 1e-3;
const eventsPerPulse = 2 ** 14;

export class EventLoop {
  untilPulse = eventsPerPulse;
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
    const { events } = sim;
    for (;;) {
      const event = events.peek(sim.clock);
      if (ending !== undefined && (event === undefined || ending.isOver())) return false;
      if (event === undefined) break;
      if (event.position !== immediate && !this.advanceTo(event)) break;
      events.cancel(event);
      sim.current = undefined;
      event.fire();
      settle(sim);
      const task = sim.current as Simulation["current"];
      if (task !== undefined) sim.countSteps(stepsPerEvent, task.site);
      if (ending?.hasSeized()) return false;
      if (--this.untilPulse === 0) {
        this.untilPulse = eventsPerPulse;
        this.onPulse();
      }
    }
    sim.clock = sim.horizon;
    sim.residue = 0;
    return true;
  }

  /** Moves the clock to an event, unless that lies beyond the horizon. */
  advanceTo({ time, residue }: Happening): boolean {
    const { sim } = this;
    if (!isLater(time, sim.clock)) return true;
    if (isLater(time, sim.horizon)) return false;
    sim.clock = time < sim.horizon ? time : sim.horizon;
    sim.residue = residue;
    this.timeline?.advance(sim.clock);
    if (time > this.lastProgress + leastProgress) {
      this.lastProgress = time;
      sim.steps = 0;
    }
    return true;
  }
}
