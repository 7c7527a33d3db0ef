// The arithmetic that figures share. It changes nothing, so logic may ask at any time.
import { zeros } from "../kernel/numbers.js";
import type { LocationUnit } from "../plant/location.js";
import type { ResourceUnit } from "../plant/resource.js";
import type { Simulation } from "../plant/simulation.js";
import { type State, stateCount, states } from "../plant/states.js";
import { Period } from "./period.js";

export function measuredTime(sim: Simulation): number {
  return sim.clock - sim.part(Period).start;
}

export function ratioOf(total: number, count: number): number {
  return count > 0 ? total / count : 0;
}

/** In the model's unit. */
export function averageTime(sim: Simulation, ticks: number, count: number): number {
  return sim.toTime(ratioOf(ticks, count));
}

export function sumOf<Row>(rows: Iterable<Row>, term: (row: Row) => number): number {
  let sum = 0;
  for (const row of rows) sum += term(row);
  return sum;
}

/** The times of some units together. States are shares of `present`, which is scheduled time and overtime. */
export function timesOf(sim: Simulation, units: readonly (LocationUnit | ResourceUnit)[]) {
  const totals = zeros(stateCount);
  for (const { times, state } of units) times.addTo(totals, state, sim.clock);
  const timeIn = (state: State): number => totals[state] as number;
  const offSchedule = timeIn(states.offSchedule);
  // Subtracting from a unit that was never on schedule could leave a rounding error to divide by.
  const wasScheduled = totals.some(
    (time, state) => state !== states.offSchedule && state !== states.unscheduledLoad && time > 0,
  );
  const present = wasScheduled ? units.length * measuredTime(sim) - offSchedule : 0;
  const overtime = timeIn(states.overtime);
  const scheduledTime = overtime > 0 ? Math.abs(Math.round(present - overtime)) : present;
  return { scheduledTime, present, timeIn, share: (state: State): number => ratioOf(timeIn(state), present) };
}
