// `npm run bench` runs every part, and `npm run bench -- scalar batch` only those named.
// Each part has a process of its own, so that none inherits another's heap or type feedback.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";

const parts = {
  scalar: async () => (await import("./scalar.js")).benchScalar(),
  names: async () => (await import("./names.js")).benchNames(),
  extensions: async () => (await import("./extensions.js")).benchExtensions(),
  formulas: async () => (await import("./extensions.js")).benchFormulas(),
  peers: async () => (await import("./scalar.js")).benchPeers(),
  batch: async () => (await import("./batch.js")).benchBatch(),
  functions: async () => (await import("./functions.js")).benchFunctions(),
  native: async () => (await import("./functions.js")).benchNativeArithmetic(),
  portable: async () => (await import("./functions.js")).benchPortableCalls(),
  montecarlo: async () => (await import("./functions.js")).benchMonteCarlo(),
  arrays: async () => (await import("./batch.js")).benchArrayPeers(),
  chromium: async () => (await import("./chromium.js")).benchChromium(),
  kernels: async () => (await import("./batch.js")).benchKernelMemory(),
  threads: async () => (await import("./threads.js")).benchThreads(),
  sweep: async () => (await import("./threads.js")).benchSweep(),
  latency: async () => (await import("./latency.js")).benchLatency(),
  scaling: async () => (await import("./scaling.js")).benchScaling(),
  memory: async () => (await import("./scaling.js")).benchMemory(),
  files: async () => (await import("./files.js")).benchFiles(),
  simulation: async () => (await import("./simulation.js")).benchSimulation(),
  command: async () => (await import("./command.js")).benchCommand(),
  queue: async () => (await import("./queue.js")).benchQueue(),
  crowds: async () => (await import("./crowds.js")).benchCrowds(),
  networks: async () => (await import("./networks.js")).benchNetworks(),
  conveyors: async () => (await import("./conveyors.js")).benchConveyors(),
  shifts: async () => (await import("./shifts.js")).benchShifts(),
  demand: async () => (await import("./demand.js")).benchDemand(),
  repetition: async () => (await import("./repetition.js")).benchRepetition(),
  entities: async () => (await import("./entities.js")).benchEntities(),
  watching: async () => (await import("./watching.js")).benchWatching(),
  editor: async () => (await import("./editor.js")).benchEditor(),
  sizes: async () => (await import("./sizes.js")).benchSizes(),
};

/** These build the released commit, and run only when they are named. */
const comparisons = {
  "map-release": async () => (await import("./batch.js")).benchMapAgainstRelease(),
  "model-release": async () => (await import("./model-release.js")).benchModelsAgainstRelease(),
  "command-release": async () => (await import("./command.js")).benchCommandAgainstRelease(),
};

const all = { ...parts, ...comparisons };
const names = process.argv.slice(2);
if (names[0] === "--part") {
  await all[names[1]]();
} else if (names.every((name) => Object.hasOwn(all, name))) {
  console.log(
    `${cpus()[0].model.trim()}, ${cpus().length} cores, ${process.platform} ${process.arch}, Node ${process.version}`,
  );
  for (const name of names.length > 0 ? names : Object.keys(parts)) {
    execFileSync(process.execPath, [import.meta.filename, "--part", name], { stdio: "inherit" });
  }
} else {
  console.error(`The parts are: ${Object.keys(all).join(", ")}.`);
  process.exitCode = 2;
}
