// Shows how the cost of a visit to a location depends on the size of the model.
import { compileModel } from "../../dist/model/index.js";
import { cpuSeconds, figure, printTable, times } from "./measure.js";
import { backlog, line } from "./models.js";

const rounds = 3;

/** Reports the start and the end of the measured time, so that neither filling the model nor summing up is timed. */
export const measuredFor = (warmup, length) => `
  warmup ${warmup}
  run ${length}
  subroutine Stopwatch()
    WAIT ${warmup} DISPLAY "start"
    WAIT ${length} DISPLAY "stop"
  end_subroutine
  initialization
    ACTIVATE Stopwatch()
  end_initialization`;

const withQueue = (waiting) => backlog(waiting) + measuredFor(50_000, 250_000);
const withStations = (stations) => line(1e9, { stations, time: 0.25 }) + measuredFor(600, 500_000 / stations);

function nanosecondsPerVisit(model, seed) {
  const marks = [];
  const { locations } = model.run({ seed, onOutput: () => marks.push(cpuSeconds()) }).replications[0];
  // Those present when the warm-up ends count as entries, so those present at the end are left out.
  const visits = Object.values(locations).reduce(
    (sum, { entries, currentContents }) => sum + entries - currentContents,
    0,
  );
  return ((marks[1] - marks[0]) * 1e9) / visits;
}

export function compareSizes(heading, sizes, sourceOf) {
  const compiled = sizes.map((size) => compileModel(sourceOf(size)));
  const best = sizes.map(() => Infinity);
  for (let seed = 1; seed <= rounds; seed++) {
    compiled.forEach((model, index) => {
      best[index] = Math.min(best[index], nanosecondsPerVisit(model, seed));
    });
  }
  printTable(
    "The cost of one visit to a location",
    [heading, "Time (ns)", "Against the smallest"],
    sizes.map((size, index) => [size.toLocaleString("en-US"), figure(best[index]), times(best[index] / best[0])]),
  );
}

export function benchCrowds() {
  compareSizes("Entities queued", [10, 1000, 100_000], withQueue);
  compareSizes("Stations in line", [10, 100, 1000], withStations);
}
