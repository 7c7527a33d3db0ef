// The statements WARMUP, RESET STATS and REPORT.

import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import type { Actor } from "../../plant/actor.js";
import { lineAt } from "../../plant/simulation.js";
import { collectFigures } from "../../results/collect.js";
import { finishWarmup, Period, restartFigures } from "../../results/period.js";

/** Each report holds a row for every element and unit of the model, and the rows of its periods. */
const maxReportRows = 1_000_000;

/** WARMUP. */
export function endWarmup({ sim }: Actor, site: Site): void {
  if (!sim.part(Period).isWarm) {
    finishWarmup(sim);
  } else if (!sim.warnings.some(({ code }) => code === "repeated-warmup")) {
    const line = lineAt(sim.definition, site);
    const message = `WARMUP on line ${line} does nothing, since the warm-up has already ended.`;
    sim.warnings.push({ code: "repeated-warmup", message });
  }
}

/** RESET STATS. */
export function resetFigures({ sim }: Actor): void {
  restartFigures(sim);
}

/** REPORT. */
export function saveReport({ sim }: Actor, title: string, resets: boolean, site: Site): void {
  const period = sim.part(Period);
  const figures = collectFigures(sim);
  const elements = sim.entityTypes.length + Object.keys(figures.logs).length;
  const ofPeriods = (figures.periods?.length ?? 0) * (elements + sim.locations.length + sim.resources.length);
  const rows = 1 + elements + sim.variables.length + sim.unitCount + ofPeriods;
  if ((period.reports.length + 1) * rows > maxReportRows) {
    const reason = `The reports saved in a replication exceed the limit of ${withCommas(maxReportRows)} rows.`;
    throw new Fault("too-much-output", reason, site);
  }
  period.reports.push({ title, ...figures });
  if (resets) restartFigures(sim);
}
