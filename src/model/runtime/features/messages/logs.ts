// LOG.
import { Tally } from "../../kernel/level.js";
import { snapped } from "../../kernel/time.js";
import type { Actor } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Figures } from "../../results/figures.js";
import { type Ledger, Period } from "../../results/period.js";

class Logs implements Ledger {
  readonly tallies = new Map<string, Tally>();

  constructor(sim: Simulation) {
    sim.part(Period).ledgers.push(this);
  }

  restart(): void {
    this.tallies.clear();
  }

  report(figures: Figures): void {
    figures.logs = Object.fromEntries(
      Array.from(this.tallies, ([label, { count, minimum, maximum, sum }]) => [
        label,
        { count, minimum, maximum, average: sum / count },
      ]),
    );
  }
}

export function addLogs(sim: Simulation): Logs {
  return sim.part(Logs);
}

export function logElapsed({ sim }: Actor, { tallies }: Logs, label: string, since: number): void {
  const tally = tallies.get(label) ?? new Tally();
  if (tally.count === 0) tallies.set(label, tally);
  tally.record(sim.toTime(sim.clock - snapped(since * sim.ticksPerUnit)));
}
