// A year of shifts for a large staff: three absences on each working day.
import { compileModel } from "../../dist/model/index.js";
import { cpuSeconds, figure, printTable } from "./measure.js";

const rounds = 3;

const year = (units, plant, priorities = "99, 99, 99, 99") => `
  start "2027-01-04 06:00"
  run 365 day
  entity Job
  calendar Days
    work Mon-Fri 06:00 to 14:00
    break Mon-Fri 09:00 to 09:15
    break Mon-Fri 11:30 to 12:00
  end_calendar
  shift Days for Staff priorities ${priorities}
  ${plant(units)}`;

const idleResource = (units) => `resource Staff units ${units}`;
const idleLocation = (units) => `location Staff units ${units}`;

/** There is always a job waiting, so every absence finds its unit at work. */
const busyResource = (units) => `
  resource Staff units ${units}
  location Shop capacity inf
  arrival Job at Shop quantity ${2 * units}
  process Job at Shop
    USE Staff FOR U(240, 60)
  routing 1
    Job to Shop
  end_process`;

const cases = [
  ["Resource, idle", idleResource],
  ["Location, idle", idleLocation],
  ["Resource, finishes its work", busyResource],
  ["Resource, drops its work", busyResource, "100, 99, 100, 99"],
];

function milliseconds(source) {
  const model = compileModel(source);
  let best = Infinity;
  for (let seed = 1; seed <= rounds; seed++) {
    const before = cpuSeconds();
    model.run({ seed });
    best = Math.min(best, cpuSeconds() - before);
  }
  return best * 1000;
}

export function benchShifts() {
  const sizes = [20, 200];
  printTable(
    "A year of shifts",
    ["Member", ...sizes.map((units) => `${units} units (ms)`)],
    cases.map(([name, ...rest]) => [name, ...sizes.map((units) => figure(milliseconds(year(units, ...rest))))]),
  );
}
