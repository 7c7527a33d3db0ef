import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { expect, onTestFinished } from "vitest";
import { cliPath, root, scratchFolder } from "../support/cli.js";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
if (!hasRedis) console.warn("The tests of the queue are skipped, since there is no redis-server.");

export const until = (condition: () => unknown) => expect.poll(condition, { interval: 20 }).toBeTruthy();

/** A busy machine can bring these about at any time. */
const delays = /^.*the server at \S+ (does not answer; waiting for it|answers again)\n/gm;

/** A process that is ended with the test. */
export function start(program: string, args: string[], { cwd = undefined, env = {} } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
  const ended = once(child, "close").then(([status]) => ({ status, ...seen, stderr: seen.stderr.replace(delays, "") }));
  const stop = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop()));
  const says = (text: string) => expect.poll(() => seen.stdout + seen.stderr, { interval: 20 }).toContain(text);
  return { child, seen, ended, stop, says };
}

export const mexec = (args: string[], { path = cliPath, ...options } = {}) =>
  start(process.execPath, [path, ...args], options);

/** The built command, where no package is installed. */
export function copyOfCommand() {
  const folder = scratchFolder();
  for (const part of ["cli", "commonjs", "text"])
    cpSync(join(root, "dist", part), join(folder, part), { recursive: true });
  return { folder, path: join(folder, "cli/mexec.cjs") };
}

async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await once(listener.close(), "close");
  return port;
}

/** A redis-server of the test's own, on loopback. `settings` gets its port. */
export async function startServer(settings = (_port: number): string[] => []) {
  const port = await freePort();
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", scratchFolder(), "--save", "", ...settings(port)];
  const address = `redis://127.0.0.1:${port}`;
  const server = {
    port,
    address,
    process: undefined,
    async start() {
      server.process = start("redis-server", args);
      await server.process.says("Ready to accept connections");
    },
    stop: () => server.process.stop("SIGTERM"),
    /** In an empty folder. */
    async addWorker(flags = ["--threads", "1"], options = {}) {
      const cwd = scratchFolder();
      const worker = mexec(["worker", "--queue", address, ...flags], { cwd, ...options });
      await worker.says("takes jobs");
      return { ...worker, cwd };
    },
  };
  await server.start();
  return server;
}

/** Looks into a server, once a coordinator or a worker has made the queue. */
export async function inspect({ port }) {
  const redis = new Redis({ host: "127.0.0.1", port, maxRetriesPerRequest: null, retryStrategy: () => 50 });
  redis.on("error", () => {});
  onTestFinished(() => redis.disconnect());
  await until(async () => (await redis.keys("mexec:jobs-*:meta")).length > 0);
  const [, name] = (await redis.keys("mexec:jobs-*:meta"))[0].split(":");
  const options = { connection: redis, prefix: "mexec" };
  const queue = new Queue(name, { ...options, skipMetasUpdate: true }).on("error", () => {});
  const studies = () => redis.keys("mexec:study:*");
  return {
    redis,
    queue,
    studies,
    count: (...states) => queue.getJobCountByTypes(...states),
    /** How many replications have outcomes in the server. */
    async storedCount() {
      const fields = (await Promise.all((await studies()).map((key) => redis.hkeys(key)))).flat();
      return fields.reduce((sum, field) => sum + (Number(field.split("-")[3]) || 0), 0);
    },
    /** The id of each job that a worker has finished, as often as one has. */
    async completions() {
      const events = await redis.xrange(queue.toKey("events"), "-", "+");
      return events.flatMap(([, [, event, , id]]) => (event === "completed" ? id : []));
    },
    /** Spares the wait for the locks of a dead worker to run out. */
    async expireLocks() {
      for (const key of await redis.keys(queue.toKey("*:lock"))) await redis.del(key);
    },
    /** Takes the first job and sits on it, so that its study cannot end until the test lets it. */
    async holdFirstJob() {
      await until(() => queue.getWaitingCount());
      const holder = new Worker(name, null, { ...options, lockDuration: 600_000 }).on("error", () => {});
      const job = await holder.getNextJob("held", { block: false });
      await holder.close();
      return () => queue.getJob(job.id).then((held) => held.moveToWait("held"));
    },
  };
}

export const shop = `
  run 8 hr
  parameter Clerks = 1
  parameter Service = E(3, 2)
  scenario Quick
    Service = U(2, 1, 2)
  end_scenario
  entity Customer
  location Hall capacity inf
  resource Clerk units Clerks
  arrival Customer at Hall every E(4)
  process Customer at Hall
    USE Clerk FOR Service
  routing 1
    Customer to EXIT
  end_process
`;

/** No replication of it ends while anyone waits. */
export const endless = ["--run", "1000000000 hr"];
