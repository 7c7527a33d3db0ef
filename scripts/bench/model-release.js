// Models beside the released commit, in one process.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sideBySide } from "../compare/release.js";
import { cpuSeconds, figure, geometricMean, printTable, times } from "./measure.js";
import * as models from "./models.js";

const rounds = 10;

const example = (name) => readFileSync(join(import.meta.dirname, "../../examples", name), "utf8");

const small = [
  ["M/M/1, queue and desk", models.queue(100_000)],
  ["M/M/1, one resource", models.queueForResource(100_000)],
  ["Five stations, blocking", models.line(40_000)],
  ["Shop with preemption", models.shop(50_000)],
  ["`job-shop.sim`", example("job-shop.sim"), { runLength: "4000 hr" }],
  ["`assembly-line.sim`", example("assembly-line.sim"), { runLength: "1000 hr" }],
];

const large = [
  ["1,000 stations", models.line(1e9, { stations: 1000, time: 0.25 }), { runLength: 800 }],
  ["100,000 queued", models.backlog(100_000), { runLength: 200_000 }],
];

/** The least processor time of a visit to a location, in nanoseconds, for each build. */
async function timeVisits([title, source, options]) {
  const builds = await sideBySide(({ compileModel }) => compileModel(source));
  const best = { release: Infinity, now: Infinity };
  for (let seed = 1; seed <= rounds; seed++) {
    for (const [name, model] of Object.entries(builds)) {
      const start = cpuSeconds();
      const { locations } = model.run({ ...options, seed }).replications[0];
      const visits = Object.values(locations).reduce((sum, { entries }) => sum + entries, 0);
      best[name] = Math.min(best[name], ((cpuSeconds() - start) * 1e9) / visits);
    }
  }
  return { title, ...best };
}

export async function benchModelsAgainstRelease() {
  const results = [];
  for (const model of [...small, ...large]) results.push(await timeVisits(model));
  printTable(
    "The time of a visit to a location",
    ["Model", "Release (ns)", "Now (ns)", "Faster by"],
    results.map(({ title, release, now }) => [title, figure(release), figure(now), times(release / now)]),
  );
  const mean = geometricMean(results.slice(0, small.length).map(({ release, now }) => release / now));
  console.log(`\nGeometric mean of the first ${small.length}: ${times(mean)}`);
}
