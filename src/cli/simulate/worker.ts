// The entry of a worker thread, with a bundle of its own (see scripts/build-cli.js). It runs one job at a time.
import { parentPort, workerData } from "node:worker_threads";
import { Failure } from "../failure.js";
import { Outbox } from "./outbox.js";
import type { Order } from "./protocol.js";
import { studyJobs } from "./study-jobs.js";
import { trialJobs } from "./trial-jobs.js";

/** Lets the command name the job, should this thread die. */
const currentJob: Int32Array = workerData;
const outbox = new Outbox((dispatch) => parentPort?.postMessage(dispatch));

parentPort?.on("message", ({ work, next, end }: Order) => {
  const runJob = work.kind === "study" ? studyJobs(work.request, outbox) : trialJobs(work.request, work.trials, outbox);
  for (let job = Atomics.add(next, 0, 1); job < Atomics.load(end, 0); job = Atomics.add(next, 0, 1)) {
    Atomics.store(currentJob, 0, job);
    outbox.job = job;
    try {
      runJob(job);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      // No later job matters now.
      Atomics.store(end, 0, job);
      outbox.add({ job, kind: "failed", message: error.message });
    }
    outbox.sendIfDue();
  }
  outbox.send();
});
