// The playground's own workers, and its kinds of listener.
import { type Listener as AnyListener, JobWorker as AnyWorker } from "../pages/job-worker.js";
import type { JobName, Jobs } from "./protocol.js";

export const workerCode = WORKER_CODE;

export type JobWorker = AnyWorker<Jobs>;
export type Listener<Name extends JobName> = AnyListener<Jobs[Name]["update"]>;

export function newWorker(onBusyChange?: () => void): JobWorker {
  return new AnyWorker(workerCode, onBusyChange);
}
