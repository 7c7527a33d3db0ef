// What happens to a study when a worker, the server or its own coordinator fails.
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, root, scratchFolder } from "../support/cli.js";
import { copyOfCommand, endless, hasRedis, inspect, mexec, shop, startServer, until } from "./support.js";

async function setUp(files = {}, settings = undefined) {
  const cwd = scratchFolder({ "shop.sim": shop, ...files });
  const server = await startServer(settings);
  const command = (flags) => ["simulate", "shop.sim", "--json", ...flags];
  return {
    cwd,
    server,
    simulate: (flags) => mexec([...command(flags), "--queue", server.address], { cwd }),
    onOneThread: (flags) => ({ status: 0, stdout: cli([...command(flags), "--threads", "1"], { cwd }).stdout }),
  };
}

const twelve = ["--replications", "12"];

describe.skipIf(!hasRedis)("a study", () => {
  test("says that it has no worker, takes one that comes late, and outlives its death in mid-job", async () => {
    const stall = `if (!require("node:worker_threads").isMainThread) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
    const { cwd, server, simulate, onOneThread } = await setUp({ "stall.cjs": stall });
    const study = simulate(twelve);
    await study.says(`note: no worker takes jobs from ${server.address}; waiting for one`);
    const view = await inspect(server);
    const doomed = await server.addWorker(undefined, {
      env: { NODE_OPTIONS: `--require "${join(cwd, "stall.cjs")}"` },
    });
    await doomed.says("working on shop.sim");
    await doomed.stop();
    expect(await view.count("active")).toBe(1);
    await view.expireLocks();
    await server.addWorker();
    expect(await study.ended).toMatchObject(onOneThread(twelve));
  });

  test("counts a job once that is delivered twice, and leaves only keys that expire", async () => {
    const { server, simulate, onOneThread } = await setUp();
    const study = simulate(twelve);
    const view = await inspect(server);
    const letGo = await view.holdFirstJob();
    await until(() => view.count("waiting"));
    const [{ id, name, data, opts }] = await view.queue.getWaiting();
    const worker = await server.addWorker();
    const deliveries = async () => (await view.completions()).filter((each) => each === id).length;
    await until(deliveries);
    await view.queue.add(name, data, opts);
    await expect.poll(deliveries).toBe(2);
    await letGo();
    expect(await study.ended).toMatchObject(onOneThread(twelve));

    expect((await worker.stop("SIGTERM")).status).toBe(0);
    expect([await view.studies(), await view.count("waiting", "active", "completed", "failed")]).toEqual([[], 0]);
    for (const key of await view.redis.keys("*")) expect(await view.redis.pttl(key), key).not.toBe(-1);
  });

  test.each([
    ["with nothing", []],
    ["from its disk", ["--appendonly", "yes"]],
  ])("goes on when the server comes back %s", async (_, settings) => {
    const { server, simulate, onOneThread } = await setUp({}, () => settings);
    const study = simulate(twelve);
    const view = await inspect(server);
    await view.holdFirstJob();
    await server.addWorker();
    await expect.poll(view.storedCount).toBe(11);
    await server.stop();
    await study.says(`note: the server at ${server.address} does not answer; waiting for it`);
    await server.start();
    if (settings.length > 0) await view.expireLocks();
    expect(await study.ended).toMatchObject(onOneThread(twelve));
  });

  test("prints on Ctrl-C what has finished, and goes on from there when it is run again", async () => {
    const { server, simulate, onOneThread } = await setUp();
    const first = simulate(twelve);
    const view = await inspect(server);
    const letGo = await view.holdFirstJob();
    await server.addWorker();
    await expect.poll(view.storedCount).toBe(11);
    const { status, stdout, stderr } = await first.stop("SIGINT");
    expect([status, stdout]).toEqual([130, onOneThread(["--replication", "2", "--replications", "11"]).stdout]);
    expect(stderr).toContain("Interrupted: 11 of 12 replications finished.");

    const before = (await view.completions()).length;
    const second = simulate(twelve);
    await second.says("note: going on from what an earlier run");
    await letGo();
    expect(await second.ended).toMatchObject(onOneThread(twelve));
    expect(new Set((await view.completions()).slice(before).map((id) => id.split("-").slice(2).join()))).toEqual(
      new Set(["0,1"]),
    );
  });

  test("is withdrawn by Ctrl-C, even from the worker that is running it", async () => {
    const { server, simulate } = await setUp();
    const worker = await server.addWorker();
    const view = await inspect(server);
    const study = simulate([...twelve, ...endless]);
    await worker.says("working on");
    expect(await study.stop("SIGINT")).toMatchObject({ status: 130, stdout: "" });
    expect(await view.count("waiting")).toBe(0);
    await expect.poll(() => view.count("active")).toBe(0);
    expect(await view.studies()).toEqual([]);
  });

  test("can be interrupted while the server is away, and says so at once if there is none", async () => {
    const { server, simulate } = await setUp();
    const worker = await server.addWorker();
    const study = simulate(endless);
    await worker.says("working on");
    await server.stop();
    const stopped = await Promise.all([study.stop("SIGINT"), worker.stop("SIGINT")]);
    expect(stopped.map(({ status }) => status)).toEqual([130, 0]);
    for (const late of [simulate([]), mexec(["worker", "--queue", server.address])]) {
      const stderr = `error: Cannot reach the server at ${server.address}: connect ECONNREFUSED 127.0.0.1:${server.port}.\n`;
      expect(await late.ended).toEqual({ status: 1, stdout: "", stderr });
    }
  });

  test("goes on after its coordinator has died, but not once a table has changed", async () => {
    const model = `${shop.replace("every E(4)", "every E(Gap[1])")}\narray Gap[1] real\nimport Gap from "gap.csv"`;
    const { cwd, server, simulate, onOneThread } = await setUp({ "shop.sim": model, "gap.csv": "4\n" });
    const doomed = simulate(twelve);
    const view = await inspect(server);
    const letGo = await view.holdFirstJob();
    const worker = await server.addWorker();
    await expect.poll(view.storedCount).toBe(11);
    await doomed.stop();
    await letGo();
    await expect.poll(view.storedCount).toBe(12);
    expect(await view.redis.ttl((await view.studies())[0])).toBeGreaterThan(0);

    writeFileSync(join(cwd, "gap.csv"), "5\n");
    const changed = await simulate(twelve).ended;
    expect(changed).toEqual({ ...onOneThread(twelve), stderr: "" });

    await worker.stop();
    writeFileSync(join(cwd, "gap.csv"), "4\n");
    const again = await simulate(twelve).ended;
    expect(again).toMatchObject(onOneThread(twelve));
    expect(again.stdout).not.toBe(changed.stdout);
  });

  test("and its twin both finish, though the first to stop withdraws their common jobs", async () => {
    const { server, simulate, onOneThread } = await setUp();
    const studies = [simulate(twelve), simulate(twelve), simulate(twelve)];
    for (const study of studies) await study.says("no worker");
    await studies.pop().stop("SIGINT");
    await server.addWorker();
    const expected = onOneThread(twelve);
    for (const study of studies) expect(await study.ended).toMatchObject(expected);
  });

  test("ends when a job has lost four workers, but not for a worker that hands it back", async () => {
    const { server, simulate } = await setUp();
    const study = simulate(endless);
    const view = await inspect(server);
    for (const signal of ["SIGTERM", "SIGKILL", "SIGKILL", "SIGKILL", "SIGKILL"]) {
      const worker = await server.addWorker();
      await worker.says("working on");
      await worker.stop(signal);
      expect(await view.count("active")).toBe(signal === "SIGKILL" ? 1 : 0);
      await view.expireLocks();
    }
    await server.addWorker();
    const { status, stderr } = await study.ended;
    expect(status).toBe(1);
    expect(stderr).toContain("error: replication 1 was cut off: one worker after another was lost while running it\n");
  });

  test("is told of a worker's limits, which the worker outlives", async () => {
    const hoard = shop.replace("every E(4)", "every E(0.001)");
    const { server, cwd, simulate, onOneThread } = await setUp({ "hoard.sim": hoard });
    const hasty = await server.addWorker(["--threads", "1", "--max-seconds", "1"]);
    const slow = await simulate(["--replication", "7", ...endless]).ended;
    expect(slow.stderr).toMatch(/^error: replication 7 was cut off: it took more than the 1 s .* --max-seconds`\n$/);
    await hasty.stop();

    await server.addWorker(["--threads", "1", "--max-memory", "64"]);
    const flags = ["--max-entities", "100000000", ...endless, "--queue", server.address];
    const large = await mexec(["simulate", "hoard.sim", ...flags], { cwd }).ended;
    expect(large.stderr).toMatch(
      /^error: replication 1 was cut off: it needed more than the 64 MB .* --max-memory`\n$/,
    );
    expect([slow.status, large.status]).toEqual([1, 1]);
    expect(await simulate([]).ended).toMatchObject(onOneThread([]));
  });

  test("is refused by a worker of another release, and both say so", async () => {
    const { server, simulate, onOneThread } = await setUp();
    const other = copyOfCommand();
    symlinkSync(join(root, "node_modules"), join(other.folder, "node_modules"));
    writeFileSync(join(other.folder, "text/queue-server-release.js"), 'export default "9.9.9+other";\n');
    const stranger = await server.addWorker([], { path: other.path });

    const study = simulate([]);
    await study.says("refuses these jobs: it has mexec 9.9.9+other, and this is ");
    await stranger.says("refusing the jobs of mexec ");
    await server.addWorker();
    expect(await study.ended).toMatchObject(onOneThread([]));
    expect(stranger.seen.stderr).not.toContain("working on");
  });
});
