// Shows that a model's memory follows the entities present, and not how many have passed through.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { compileModel } from "../../dist/model/index.js";
import { assertSame, figure, printTable } from "./measure.js";

const total = 10_000_000;

const source = `
  entity Job
  location Queue capacity inf queue fifo
  location Desk
  resource Clerk
  variable Done integer
  attribute Arrived real
  arrival Job at Queue every E(1) occurrences ${total}
  process Job at Queue
    Arrived = CLOCK()
  routing 1
    Job to Desk
  end_process
  process Job at Desk
    USE Clerk FOR E(0.8, 2)
    LOG "Lead time", Arrived
    INC Done
    IF Done = 10000 OR Done = 100000 OR Done = 1000000 OR Done MOD 5000000 = 0 THEN DISPLAY Done
  routing 1
    Job to EXIT
  end_process`;

export function benchEntities() {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const rows = [];
  function onOutput(done) {
    collectGarbage();
    const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
    rows.push([figure(Number(done)), figure((heapUsed + arrayBuffers) / 2 ** 20), figure(rss / 2 ** 20)]);
  }
  const { entities } = compileModel(source).run({ timeline: true, onOutput }).replications[0];
  assertSame("The count of exits", entities.Job.exits, total);
  assertSame("The time in an M/M/1 system", entities.Job.averageTimeInSystem, 0.8 / (1 - 0.8), 0.02);
  printTable(
    "Memory during one run of an M/M/1 queue, with every figure and the timeline",
    ["Entities served", "Heap after collection (MiB)", "Process (MiB)"],
    rows,
  );
}
