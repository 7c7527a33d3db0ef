// Three systems beside other simulators. Every run is a replication with a seed of its own, so the runs that are timed
// also show that the contenders simulate the same thing.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { compileModel } from "../../dist/model/index.js";
import { cpuSeconds, figure, printTable, times } from "./measure.js";
import * as models from "./models.js";
import { runQueue as runInSimJs } from "./simjs.js";
import { runQueue as runInSimScript } from "./simscript.js";

const rounds = 8;
/** Ten times as many for mexec, so that all runs take about as long, and meet the same noise. */
const jobs = { mexec: 150_000, SimPy: 15_000, SimScript: 10_000, "SIM.JS": 50_000 };

/** Under preemptive priority with one rate of service, rush orders see a Jackson network, and so do all jobs together. */
const jacksonTime = (rate) => 0.75 / (1 - 0.75 * rate) + 0.6 / (1 - 0.6 * rate);

const queueTheory = { timeInSystem: 0.8 / (1 - 0.8), working: 0.8 };

const systems = [
  {
    title: "M/M/1, queue and desk",
    source: models.queue,
    peer: "queue",
    scripts: { SimScript: runInSimScript, "SIM.JS": runInSimJs },
    theory: queueTheory,
    read: ({ locations }) => ({ working: locations.Desk.states.operation }),
  },
  {
    title: "M/M/1, one resource",
    source: models.queueForResource,
    peer: "queue",
    theory: queueTheory,
    read: ({ resources }) => ({ working: resources.Clerk.utilization }),
  },
  {
    title: "Five stations, blocking",
    source: models.line,
    peer: "line",
    theory: { working: 0.4 },
    read: ({ locations: { Station_1: first } }) => ({ working: first.states.operation, blocked: first.states.blocked }),
  },
  {
    title: "Shop with preemption",
    source: models.shop,
    peer: "shop",
    theory: {
      timeInSystem: (jacksonTime(1) - 0.3 * jacksonTime(0.3)) / 0.7,
      rushTime: jacksonTime(0.3),
      workPerJob: 0.75,
    },
    read: ({ clock, entities, locations }) => ({
      rushTime: entities.Rush.averageTimeInSystem,
      workPerJob: (locations.Lathe.states.operation * clock) / jobs.mexec,
    }),
  },
];

/** A distribution's package is for the system's Python, which need not be the first on the path. */
function findPython() {
  return ["python3", "/usr/bin/python3"].find((python) => spawnSync(python, ["-c", "import simpy"]).status === 0);
}

async function timed(run) {
  const start = cpuSeconds();
  const figures = await run();
  return { seconds: cpuSeconds() - start, figures };
}

/** Each takes a seed, and returns the seconds that it took and its figures. */
function contendersFor({ source, read, peer, scripts = {} }, python) {
  const model = compileModel(source(jobs.mexec));
  const figuresOf = (result) => ({ timeInSystem: result.entities.Job.averageTimeInSystem, ...read(result) });
  const contenders = { mexec: (seed) => timed(() => figuresOf(model.run({ seed }).replications[0])) };
  const script = join(import.meta.dirname, "simpy_models.py");
  if (python) contenders.SimPy = (seed) => JSON.parse(execFileSync(python, [script, peer, jobs.SimPy, seed]));
  for (const [name, run] of Object.entries(scripts)) contenders[name] = (seed) => timed(() => run(jobs[name], seed));
  return contenders;
}

function estimate(runs, name) {
  const values = runs.map(({ figures }) => figures[name]);
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return { mean, error: Math.sqrt(variance / values.length) };
}

function assertAgrees(what, actual, expected) {
  if (Math.abs(actual.mean - expected.mean) <= 4 * Math.hypot(actual.error, expected.error)) return;
  throw new Error(`${what} is ${actual.mean}, more than four standard errors from ${expected.mean}.`);
}

/** Holds every contender to theory, or to mexec where there is no formula. Returns the rows of a table. */
function compareFigures({ title, theory }, runs) {
  return Object.keys(runs.mexec[0].figures).map((name) => {
    const exact = theory[name];
    const expected = exact === undefined ? estimate(runs.mexec, name) : { mean: exact, error: 0 };
    const cells = Object.keys(jobs).map((contender) => {
      if (!runs[contender]) return "";
      const own = estimate(runs[contender], name);
      assertAgrees(`${title}: ${name} in ${contender}`, own, expected);
      return `${own.mean.toFixed(3)} ± ${own.error.toFixed(3)}`;
    });
    return [title, name, exact?.toFixed(3) ?? "", ...cells];
  });
}

function compareSpeeds({ title }, runs) {
  const [own, ...peers] = Object.entries(jobs).map(
    ([name, count]) => runs[name] && count / Math.min(...runs[name].map(({ seconds }) => seconds)),
  );
  return [title, figure(own), ...peers.map((speed) => (speed ? `${figure(speed)} (${times(own / speed)})` : ""))];
}

export async function benchSimulation() {
  const python = findPython();
  if (!python) console.log("\nSimPy is skipped: no python3 here can import it. Debian's package is python3-simpy3.");
  const speeds = [];
  const figures = [];
  for (const system of systems) {
    const contenders = Object.entries(contendersFor(system, python));
    const runs = Object.fromEntries(contenders.map(([name]) => [name, []]));
    for (let seed = 1; seed <= rounds; seed++) for (const [name, run] of contenders) runs[name].push(await run(seed));
    speeds.push(compareSpeeds(system, runs));
    figures.push(...compareFigures(system, runs));
  }
  printTable("Jobs a second, and how many times as fast mexec is", ["Model", ...Object.keys(jobs)], speeds);
  printTable("Mean and standard error of the same runs", ["Model", "Figure", "Theory", ...Object.keys(jobs)], figures);
}
