// Cycles that take their amounts from an array.
import { Fault, type Site } from "../../kernel/fault.js";
import { snapped } from "../../kernel/time.js";
import type { Simulation } from "../../plant/simulation.js";
import { Period } from "../../results/period.js";
import type { ModelArray } from "../data/data.js";
import { doubtShortTable } from "../data/origins.js";
import { runningTotals } from "../mathematics/tables.js";
import { type Cycle, type CycleForm, cycleFlaw } from "./cycles.js";

/** Each cell is an interval of `every`. The cells are read as the run starts, so initialization logic may fill them. */
export function addArrayCycle(sim: Simulation, form: CycleForm, array: ModelArray, every: number, site: Site): Cycle {
  if (!(every > 0 && every < Infinity))
    throw new Fault("out-of-range", `The intervals of a cycle must be longer than 0, not ${every}.`, site);
  const ends = Array.from(array.cells, (_, index) => (index + 1) * every);
  const ticks = ends.map((end) => snapped(sim.toTicks(end, site)));
  const cycle = { measure: form.measure, ends: ticks, totals: [] as readonly number[] };
  sim.starters.push(() => {
    const amounts = Array.from(array.cells);
    const flaw = cycleFlaw(form, ends, amounts);
    if (flaw) throw new Fault("invalid-table", `${flaw.reason} See ${nameOfCell(array, flaw.row)}.`, site);
    cycle.totals = runningTotals(form, amounts);
    doubtShortTable(sim, array, "its cycle brings nothing");
    warnOfChange(sim, array, amounts);
  });
  return cycle;
}

function nameOfCell({ name, sizes, strides }: ModelArray, offset: number): string {
  const subscripts = sizes.map((size, dimension) => (Math.floor(offset / (strides[dimension] as number)) % size) + 1);
  return `${name}[${subscripts.join(", ")}]`;
}

function warnOfChange(sim: Simulation, array: ModelArray, amounts: readonly number[]): void {
  let changed = -1;
  function report(): void {
    if (changed >= 0) return;
    changed = amounts.findIndex((amount, offset) => amount !== array.cells[offset]);
    if (changed < 0) return;
    const message = `${nameOfCell(array, changed)} has changed, but its cycle keeps the amounts that the run started with.`;
    sim.warnings.push({ code: "doubtful-data", message });
  }
  sim.part(Period).ledgers.unshift({ restart() {}, report });
}
