import { join } from "node:path";
import { Worker } from "node:worker_threads";

export interface Thread {
  readonly worker: Worker;
  /** The job that it is running, which names the culprit if it dies. */
  readonly job: Int32Array;
}

export function sharedInteger(value: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(value);
}

/** It waits for orders, and does not keep the process alive until it is listened to. */
export function startThread(): Thread {
  const job = sharedInteger(0);
  const worker = new Worker(join(import.meta.dirname, "simulate-worker.cjs"), { workerData: job });
  worker.unref();
  return { worker, job };
}
