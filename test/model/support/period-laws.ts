// What the periods of any run must add up to.
import fc from "fast-check";
import { expect } from "vitest";

/** Whole lengths, so that events fall on boundaries; and one that nothing falls on. */
export const randomPeriods = fc.constantFrom("period 1", "period 6", "period 7.31", "period 3 repeat 12", "period 500");

/** Has each timed wait of a random model observed, under a fixed and a computed label, and logged. */
export function withObservations(source: string) {
  const statements = 'OBSERVE "Asked", t - 1 AT began\nOBSERVE "Kind " $ TRUNC(t) MOD 3, t\nLOG "Taken", began';
  const observed = source.replace(/XSUB\(Lib, "waited".*/, `$&\n${statements}`);
  expect(observed).not.toBe(source);
  return observed;
}

/** How much of the measured time lies in a period. */
function timeIn({ from, to }, { clock, measuredTime, periodGrid: { repeat } }) {
  if (repeat === undefined) return to - from;
  const upTo = (time) =>
    Math.floor(time / repeat) * (to - from) + Math.min(Math.max((time % repeat) - from, 0), to - from);
  return upTo(clock) - upTo(clock - measuredTime);
}

export function expectPeriodsAddUp(source: string, result) {
  const { periods, measuredTime } = result;
  const total = (term) => periods.reduce((sum, period) => sum + term(period, timeIn(period, result)), 0);
  const most = (term) => Math.max(...periods.map(term));
  expect(total((_, time) => time)).toBeCloseTo(measuredTime, 6);
  for (const [label, { count, sum, maximum }] of Object.entries(result.logs)) {
    expect(total(({ logs }) => logs[label]?.count ?? 0)).toBe(count);
    expect(total(({ logs }) => logs[label]?.sum ?? 0)).toBeCloseTo(sum, 6);
    expect(most(({ logs }) => logs[label]?.maximum ?? -Infinity)).toBe(maximum);
  }
  for (const [name, { entries, averageContents, maximumContents }] of Object.entries(result.locations)) {
    expect(total(({ locations }) => locations[name].entries)).toBe(entries);
    expect(total(({ locations }, time) => locations[name].averageContents * time)).toBeCloseTo(
      averageContents * measuredTime,
      6,
    );
    expect(most(({ locations }) => locations[name].maximumContents)).toBe(maximumContents);
  }
  for (const [name, { scheduledTime, workTime, overtime = 0 }] of Object.entries(result.resources)) {
    const onDuty = ({ resources }, time) => resources[name].averageOnDuty * time;
    const work = total((period, time) => period.resources[name].utilization * onDuty(period, time));
    expect(total(onDuty)).toBeCloseTo(scheduledTime, 5);
    // Overtime in a period with nobody on duty is in no utilization.
    expect(work).toBeLessThan(workTime + 1e-5);
    // So is the work of a pre-logic there, although a later SKIP makes it regular.
    if (!source.includes("SKIP")) expect(work).toBeGreaterThan(workTime - overtime - 1e-5);
  }
  for (const [name, { exits }] of Object.entries(result.entities))
    expect(total(({ entities }) => entities[name].exits)).toBe(exits);
}
