import type { Site } from "../kernel/fault.js";
import { snapped } from "../kernel/time.js";
import { ExitTotals } from "../plant/entity.js";
import type { Simulation } from "../plant/simulation.js";
import type { Figures, SavedReport } from "./figures.js";
import type { Histograms, StartMoment, TimelineRecorder } from "./timeline.js";

/** Figures that not every model has. Later ledgers may build on earlier ones. */
export interface Ledger {
  /** Starts them afresh, just before those that it builds on. */
  restart(): void;
  /** Adds them to those that it builds on. It must change nothing else, since logic may ask at any time. */
  report(figures: Figures): void;
  /** Adds the histograms behind its percentiles, if it has any, to a timeline. */
  reportBins?(histograms: Histograms): void;
}

/** The stretch of a replication that its figures cover. */
export class Period {
  /** When the figures were last restarted. */
  start = 0;
  /** Whether the warm-up has ended, at its time or by WARMUP. */
  isWarm = false;
  /** After the warm-up. Infinity if the model has none. */
  runLength = Infinity;
  reports: SavedReport[] = [];
  readonly ledgers: Ledger[] = [];
  timeline: TimelineRecorder | undefined = undefined;
  /** If the model has a `start`. */
  startMoment: StartMoment | undefined = undefined;
}

/** The length of a run or of its warm-up. */
export function ticksOf(sim: Simulation, time: number, site: Site): number {
  return sim.toTicks(time, site);
}

/** What is in a location or in use at this moment counts as one entry or use. */
export function restartFigures(sim: Simulation): void {
  const { clock } = sim;
  const period = sim.part(Period);
  period.timeline?.beforeRestart();
  for (const ledger of period.ledgers.toReversed()) ledger.restart();
  period.start = clock;
  for (const type of sim.entityTypes) {
    type.exits = new ExitTotals();
    type.inSystem.restart(clock);
  }
  for (const location of sim.locations) {
    location.contents.restart(clock);
    location.failedArrivals = undefined;
    for (const unit of location.units) {
      unit.contents.restart(clock);
      unit.times.restart(clock);
      unit.entries = unit.contents.value;
    }
  }
}

/** The run length counts from here. */
export function finishWarmup(sim: Simulation): void {
  const period = sim.part(Period);
  period.isWarm = true;
  restartFigures(sim);
  period.reports = [];
  sim.horizon = snapped(sim.clock + period.runLength);
}
