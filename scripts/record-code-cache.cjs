// Runs the command line's bundle on this script's arguments, and stores the code that the engine compiled meanwhile, for
// the command and for the thread that runs its replications. build-cli.js bundles this script into dist/cli for a moment.
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");
const threads = require("node:worker_threads");
const { codeCacheName, occasionOf } = require("../src/cli/code-cache.ts");

/** Returns the function that stores its code. */
function start(bundle, occasion, load) {
  const script = new Script(readFileSync(join(__dirname, bundle), "utf8"), { filename: `mexec/dist/cli/${bundle}` });
  script.runInThisContext()(load, __dirname);
  return () => writeFileSync(join(__dirname, codeCacheName(occasion)), script.createCachedData());
}

/** Runs this script, and ends by itself. */
class RecordingWorker extends threads.Worker {
  constructor(_path, options) {
    super(__filename, options);
  }

  terminate() {}
}

if (threads.isMainThread) {
  const load = (name) => (name === "node:worker_threads" ? { ...threads, Worker: RecordingWorker } : require(name));
  process.on("exit", start("bundle.cjs", occasionOf(process.argv[2]), load));
} else {
  const store = start("simulate-bundle.cjs", "replications", require);
  // The bundle's own listener comes first, and runs the whole order.
  threads.parentPort.once("message", () => {
    store();
    threads.parentPort.close();
  });
}
