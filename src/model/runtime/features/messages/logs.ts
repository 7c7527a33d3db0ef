// LOG.
import { Histogram } from "../../kernel/histogram.js";
import { Tally } from "../../kernel/level.js";
import { noise, snapped } from "../../kernel/time.js";
import type { Actor } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Figures } from "../../results/figures.js";
import { type Ledger, Period } from "../../results/period.js";
import type { Histograms } from "../../results/timeline.js";

interface Log {
  readonly tally: Tally;
  readonly histogram: Histogram;
}

export class Logs implements Ledger {
  readonly byLabel = new Map<string, Log>();

  constructor(sim: Simulation) {
    sim.part(Period).ledgers.push(this);
  }

  restart(): void {
    this.byLabel.clear();
  }

  report(figures: Figures): void {
    figures.logs = Object.fromEntries(
      Array.from(this.byLabel, ([label, { tally, histogram }]) => {
        const { count, minimum, maximum, sum } = tally;
        const percentiles = histogram.percentiles(count);
        return [label, { count, minimum, maximum, average: sum / count, percentiles, sum }];
      }),
    );
  }

  reportBins(histograms: Histograms): void {
    histograms.logs = Object.fromEntries(Array.from(this.byLabel, ([label, { histogram }]) => [label, histogram.bins]));
  }
}

export function addLogs(sim: Simulation): Logs {
  return sim.part(Logs);
}

export function writeLog({ byLabel }: Logs, label: string, value: number): void {
  const log = byLabel.get(label) ?? { tally: new Tally(), histogram: new Histogram() };
  if (log.tally.count === 0) byLabel.set(label, log);
  log.tally.record(value);
  log.histogram.record(value);
}

export function elapsedSince({ sim }: Actor, since: number): number {
  // A reading of the clock has been rounded to the model's unit, and need not give the same ticks again.
  const now = sim.toTime(sim.clock);
  return Math.abs(now - since) <= now * noise ? 0 : sim.toTime(sim.clock - snapped(since * sim.ticksPerUnit));
}

export function logElapsed(task: Actor, logs: Logs, label: string, since: number): void {
  writeLog(logs, label, elapsedSince(task, since));
}
