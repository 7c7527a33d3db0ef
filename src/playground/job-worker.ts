import type { Answer, Fault, JobName, Jobs, Order } from "./protocol.js";

// The code travels inside the page, so a stopped worker can be replaced even when the server has gone.
export const workerCode = WORKER_CODE;
const workerAddress = URL.createObjectURL(new Blob([workerCode], { type: "text/javascript" }));

export interface Listener<Name extends JobName> {
  onUpdate(update: Jobs[Name]["update"]): void;
  /** Not called for a job that was cancelled. */
  onEnd(fault: Fault | undefined): void;
}

/** A worker that does one job at a time. A new job cancels the one before, which is then never heard from again. */
export class JobWorker {
  readonly #onBusyChange: () => void;
  #worker: Worker | undefined;
  #isBusy = false;

  constructor(onBusyChange: () => void = () => {}) {
    this.#onBusyChange = onBusyChange;
  }

  get isBusy(): boolean {
    return this.#isBusy;
  }

  start<Name extends JobName>(job: Name, input: Jobs[Name]["input"], listener: Listener<Name>): void {
    this.cancel();
    const worker = this.#worker ?? new Worker(workerAddress);
    this.#worker = worker;
    worker.onmessage = ({ data }: MessageEvent<Answer<Name>>) => {
      if ("update" in data) return listener.onUpdate(data.update);
      // The listener may start the next job, and then the worker was never idle.
      this.#isBusy = false;
      listener.onEnd(data.fault);
      this.#onBusyChange();
    };
    worker.onerror = ({ message }) => {
      this.cancel();
      listener.onEnd({ message: `The worker failed: ${message || "the browser would not start it"}.` });
    };
    worker.postMessage({ job, input } satisfies Order<Name>);
    this.#setBusy(true);
  }

  /** Compiled loops never look up, so the only way to stop one is to end its worker. */
  cancel(): void {
    if (!this.#isBusy || !this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#setBusy(false);
  }

  #setBusy(isBusy: boolean): void {
    this.#isBusy = isBusy;
    this.#onBusyChange();
  }
}
