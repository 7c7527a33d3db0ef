// Studies through a queue, on a redis-server that is started here, on loopback.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { Worker } from "bullmq";
import { Redis } from "ioredis";
import { compileModel } from "../../dist/model/index.js";
import { createPool } from "../../dist/parallel/index.js";
import { createQueue } from "../../dist/queue/index.js";
import { assertSame, cpuSeconds, figure, printTable } from "./measure.js";

const command = "dist/cli/mexec.cjs";
const modelPath = "examples/job-shop.sim";
const model = compileModel(readFileSync(modelPath));

/** Resolves once the process has printed `sign`, with a function that ends it. */
async function start(program, args, sign) {
  const child = spawn(program, args);
  process.once("exit", () => child.kill("SIGKILL"));
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => text.includes(sign) && resolve());
    child.on("exit", () => reject(new Error(`${program} ${args.join(" ")} has ended.`)));
  });
  return () => child.kill() && once(child, "exit");
}

async function seconds(work) {
  const before = performance.now();
  await work();
  return (performance.now() - before) / 1000;
}

export async function benchQueue() {
  if (spawnSync("redis-server", ["--version"]).error) return console.log("\nThe queue needs redis-server.");
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await once(listener.close(), "close");
  const settings = ["--bind", "127.0.0.1", "--port", port, "--dir", tmpdir(), "--save", "", "--dbfilename", "none.rdb"];
  const stopServer = await start("redis-server", settings, "Ready to accept");
  const address = `redis://127.0.0.1:${port}`;
  const queue = createQueue({ address });

  const flags = [command, "worker", "--queue", address, "--threads", "1"];
  const workers = await Promise.all([1, 2].map(() => start(process.execPath, flags, "takes jobs")));
  await besideThreads(queue);
  await manyReplications(address);
  // An aborted study leaves its outcomes in the server, where the idle worker finds a sample.
  const controller = new AbortController();
  const options = { replications: 2, signal: controller.signal, onProgress: () => controller.abort() };
  await queue.run(model, options).catch(() => {});
  await Promise.all(workers.map((stop) => stop()));
  await mostJobs(queue, port);
  await stopServer();
}

async function besideThreads(queue) {
  const timeOf = (runLength) => seconds(() => model.run({ runLength, replications: 3 })).then((time) => time / 3);
  let runLength = 50_000;
  for (let step = 0; step < 3; step++) runLength = Math.round((runLength * 0.1) / (await timeOf(runLength)));
  const replications = 80;
  const contenders = [createPool({ threads: 2 }), queue];
  const best = [Infinity, Infinity];
  const results = [];
  for (const contender of contenders) await contender.run(model, { runLength, replications: 10 });
  for (let round = 0; round < 5; round++) {
    for (const [index, contender] of contenders.entries()) {
      const time = await seconds(
        async () => (results[index] = await contender.run(model, { runLength, replications })),
      );
      best[index] = Math.min(best[index], time);
    }
  }
  await contenders[0].close();
  assertSame("The queue", JSON.stringify(results[1]) === JSON.stringify(results[0]), true);
  printTable(
    `${replications} replications of 100 ms`,
    ["Run by", "Time (s)", "Speed"],
    ["Two threads", "Two workers of one thread"].map((name, index) => [
      name,
      ...[best[index], best[0] / best[index]].map(figure),
    ]),
  );
}

/** The command's own use of the machine, with replications that are over at once. */
async function manyReplications(address) {
  const probe = `process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;
  const rows = [10_000, 100_000].map((count) => {
    const flags = ["simulate", modelPath, "--replications", count, "--run", "1", "--queue", address];
    const main = `${probe}; process.argv.splice(1, 0, "mexec"); require("./${command}")`;
    const { status, stderr } = spawnSync(process.execPath, ["-e", main, ...flags], { encoding: "utf8" });
    assertSame(`The command (${stderr})`, status, 0);
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1));
    return [count, maxRSS / 1024, (count * 1e6) / (userCPUTime + systemCPUTime)].map(figure);
  });
  printTable(
    "The coordinator",
    ["Replications", "Peak memory (MiB)", "Replications a second of its processor time"],
    rows,
  );
}

async function mostJobs(queue, port) {
  const stop = await start(process.execPath, [import.meta.filename, port], "idle");
  const redis = new Redis(port, "127.0.0.1");
  const serverSeconds = async () =>
    [...(await redis.info("cpu")).matchAll(/^used_cpu_(?:sys|user):(.*)/gm)].reduce((sum, [, time]) => sum + +time, 0);
  await queue.run(model, { replications: 1000 });
  const jobs = 5000;
  const before = [cpuSeconds(), await serverSeconds()];
  const time = await seconds(() => queue.run(model, { replications: jobs }));
  const costs = [cpuSeconds() - before[0], (await serverSeconds()) - before[1]];
  redis.disconnect();
  await stop();
  printTable(
    "Jobs of one replication, with a worker that does nothing",
    ["Jobs a second", "Coordinator (ms of processor a job)", "Server (ms of processor a job)"],
    [[jobs / time, ...costs.map((cost) => (1000 * cost) / jobs)].map(figure)],
  );
}

/** It claims 64 threads, and answers each job with the same outcome, and with a time so long that no batch grows. */
async function idleWorker(port) {
  const connection = new Redis(port, "127.0.0.1", { maxRetriesPerRequest: null });
  const [sampleKey] = await connection.keys("mexec:study:*");
  const [sample] = await connection.hvalsBuffer(sampleKey);
  const [, name, release] = /:(jobs-(.*)):/.exec((await connection.keys("mexec:jobs-*:meta"))[0]);
  const answer = async ({ id, data }) => {
    await connection.hset(`mexec:study:${data.study}`, id, sample);
    return { milliseconds: 1e6 };
  };
  const options = { connection, prefix: "mexec", name: `idle/${release}/64`, concurrency: 64 };
  await new Worker(name, answer, { ...options, removeOnComplete: { count: 0 } }).waitUntilReady();
  console.log("idle");
}

if (process.argv[1] === import.meta.filename) await idleWorker(Number(process.argv[2]));
