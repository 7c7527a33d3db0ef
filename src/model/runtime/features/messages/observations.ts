// OBSERVE, which writes to the same logs as LOG.
import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { noise, snapped } from "../../kernel/time.js";
import type { Actor } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import { maxLabels } from "../../results/figures.js";
import { Period } from "../../results/period.js";
import { elapsedSince, Logs, writeLog } from "./logs.js";

/** A reading of the clock has been rounded to the model's unit, and need not give the same ticks again. */
const leeway = 1 + 4 * noise;

/** Where observations go. */
class Notebook {
  readonly logs: Logs;
  readonly measured: Period;
  /** If the model has periods. */
  byPeriod: { record(label: string, value: number, moment: number, hasAt?: boolean): void } | undefined = undefined;

  constructor(sim: Simulation) {
    this.logs = sim.part(Logs);
    this.measured = sim.part(Period);
  }
}

export function openNotebook(sim: Simulation): Notebook {
  return sim.part(Notebook);
}

/** `at` is the reading of the clock that it is about. */
export function observeValue(
  task: Actor,
  notebook: Notebook,
  label: string,
  value: number,
  site: Site,
  at?: number,
): void {
  const { logs, measured, byPeriod } = notebook;
  if (!Number.isFinite(value)) throw new Fault("out-of-range", `OBSERVE takes a finite number, not ${value}.`, site);
  let moment = task.sim.clock;
  if (at !== undefined) {
    const ticks = at * task.sim.ticksPerUnit;
    if (!(ticks >= 0 && ticks <= moment * leeway)) throw strayMoment(at, site);
    // What it is about happened before the figures began, as with a call that came during the warm-up.
    if (ticks * leeway < measured.start) return;
    moment = Math.min(Math.max(snapped(ticks), measured.start), moment);
  }
  if (logs.byLabel.size >= maxLabels && !logs.byLabel.has(label)) throw tooManyLabels(label, site);
  writeLog(logs, label, value);
  if (byPeriod !== undefined) byPeriod.record(label, value, moment, at !== undefined);
}

/** LOG, in a model that has periods. */
export function logInPeriod(task: Actor, { logs, byPeriod }: Notebook, label: string, since: number): void {
  const elapsed = elapsedSince(task, since);
  writeLog(logs, label, elapsed);
  byPeriod?.record(label, elapsed, task.sim.clock);
}

function strayMoment(at: number, site: Site): Fault {
  return new Fault("out-of-range", `The time after AT must be from 0 to the clock, not ${at}.`, site);
}

function tooManyLabels(label: string, site: Site): Fault {
  const excess = `With "${label.slice(0, 80)}", the logs exceed the limit of ${withCommas(maxLabels)} labels.`;
  return new Fault("too-many-labels", `${excess} A label names a kind of observation, and not a single one.`, site);
}
