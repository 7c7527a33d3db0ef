// What starts the figures afresh: the end of the warm-up, and the statements WARMUP, RESET STATS and REPORT.
import { ExitTotals } from "../flow/entity.js";
import { Fault, type Site, withCommas } from "../kernel/fault.js";
import type { Simulation } from "../kernel/simulation.js";
import { states } from "../kernel/states.js";
import type { Task } from "../kernel/task.js";
import { collectFigures } from "./collect.js";

/** Each report holds a row for every element and unit of the model. */
const maxReportRows = 1_000_000;

/** What is in a location or in use at this moment counts as one entry or use. */
function restartFigures(sim: Simulation): void {
  const { clock } = sim;
  sim.period.timeline?.beforeRestart();
  sim.period.start = clock;
  sim.logs.clear();
  for (const type of sim.entityTypes) {
    type.exits = new ExitTotals();
    type.inSystem.restart(clock);
  }
  for (const variable of sim.variables) {
    variable.restart(clock);
    variable.changes = 0;
    variable.observations = 0;
    variable.observedSum = 0;
  }
  for (const location of sim.locations) {
    location.contents.restart(clock);
    location.failedArrivals.clear();
    for (const unit of location.units) {
      unit.contents.restart(clock);
      unit.times.restart(clock);
      unit.entries = unit.contents.value;
    }
  }
  for (const resource of sim.resources) {
    resource.inUse.restart(clock);
    resource.timesUsed = resource.inUse.value;
    for (const unit of resource.units) {
      unit.times.restart(clock);
      unit.timesUsed = unit.state === states.working ? 1 : 0;
    }
  }
}

/** The run length counts from here. */
export function finishWarmup(sim: Simulation): void {
  const { period } = sim;
  restartFigures(sim);
  period.isWarm = true;
  period.horizon = sim.clock + period.runLength;
  period.reports = [];
}

/** WARMUP. */
export function endWarmup({ sim }: Task, site: Site): void {
  if (!sim.period.isWarm) {
    finishWarmup(sim);
  } else if (!sim.warnings.some(({ code }) => code === "repeated-warmup")) {
    const message = `WARMUP on line ${sim.definition.sites[site]?.[0]} does nothing, since the warm-up has already ended.`;
    sim.warnings.push({ code: "repeated-warmup", message });
  }
}

/** RESET STATS. */
export function resetFigures({ sim }: Task): void {
  restartFigures(sim);
}

/** REPORT. */
export function saveReport({ sim }: Task, title: string, resets: boolean, site: Site): void {
  const { period, entityTypes, variables, logs, locations, resources } = sim;
  const unitRows = [...locations, ...resources].reduce((sum, { units }) => sum + units.length, 0);
  const rows = 1 + entityTypes.length + variables.length + logs.size + unitRows;
  if ((period.reports.length + 1) * rows > maxReportRows) {
    const reason = `The reports saved in a replication exceed the limit of ${withCommas(maxReportRows)} rows.`;
    throw new Fault("too-much-output", reason, site);
  }
  period.reports.push({ title, ...collectFigures(sim) });
  if (resets) restartFigures(sim);
}
