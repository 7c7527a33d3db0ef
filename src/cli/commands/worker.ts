import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { plural } from "../../model/report/format.js";
import { coreCount } from "../../parallel/crew/thread.js";
import { parseAddress } from "../../queue/address.js";
import { release } from "../../queue/server.js";
import { startWorker } from "../../queue/worker.js";
import { usageError } from "../failure.js";
import { withQueueFailures } from "../simulate/queue.js";

interface WorkerFlags {
  queue?: string;
  threads?: number;
  maxSeconds: number;
  maxMemory: number;
}

/** Runs until it is told to stop. */
export async function worker(flags: WorkerFlags): Promise<void> {
  const { queue = process.env.MEXEC_QUEUE, threads = coreCount(), maxSeconds, maxMemory } = flags;
  if (!queue)
    throw usageError("a worker needs the address of a queue: give --queue redis://HOST:6379, or set MEXEC_QUEUE");
  const program = join(import.meta.dirname, "queue-worker.cjs");
  await withQueueFailures(async () => {
    const address = parseAddress(queue);
    const started = await startWorker(address, {
      ...{ threads, maxSeconds, maxMegabytes: maxMemory },
      startThread: (currentJob, resourceLimits) => new Worker(program, { workerData: currentJob, resourceLimits }),
      onNotice: (text) => console.error(text),
    });
    const stop = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
    console.error(`mexec ${release} takes jobs from ${address.name}, on ${plural(threads, "thread")}`);
    await stop;
    await started.close();
  });
  // If the server is away, its client would go on calling it.
  process.exit();
}
