import type { Answer, Fault, JobTable, Order } from "./orders.js";

export interface Listener<Update> {
  onUpdate(update: Update): void;
  /** Not called for a job that was cancelled or stopped. */
  onEnd(fault: Fault | undefined): void;
  /** The user has stopped the job, so what it has shown is all that it will. */
  onStop?(): void;
}

/** A worker that does one job at a time. A new job cancels the one before, which is then never heard from again. */
export class JobWorker<Jobs extends JobTable<Jobs>> {
  readonly #address: string;
  readonly #onBusyChange: () => void;
  #worker: Worker | undefined;
  /** Of the job that is running. */
  #listener: Listener<never> | undefined;

  /** The code travels inside the page, so a stopped worker can be replaced with no server. */
  constructor(code: string, onBusyChange: () => void = () => {}) {
    this.#address = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    this.#onBusyChange = onBusyChange;
  }

  get isBusy(): boolean {
    return this.#listener !== undefined;
  }

  start<Name extends keyof Jobs>(
    job: Name,
    input: Jobs[Name]["input"],
    listener: Listener<Jobs[Name]["update"]>,
  ): void {
    this.cancel();
    const worker = this.#worker ?? new Worker(this.#address);
    this.#worker = worker;
    worker.onmessage = ({ data }: MessageEvent<Answer<Jobs[Name]["update"]>>) => {
      if ("update" in data) return listener.onUpdate(data.update);
      // The listener may start the next job, and then the worker was never idle.
      this.#listener = undefined;
      listener.onEnd(data.fault);
      this.#onBusyChange();
    };
    worker.onerror = ({ message }) => {
      this.cancel();
      listener.onEnd({ message: `The worker failed: ${message || "the browser would not start it"}.` });
    };
    worker.postMessage({ job, input } satisfies Order<Jobs, Name>);
    this.#listener = listener;
    this.#onBusyChange();
  }

  /** Compiled loops never look up, so the only way to stop one is to end its worker. */
  cancel(): void {
    if (!this.#listener || !this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#listener = undefined;
    this.#onBusyChange();
  }

  /** Cancels a job that nothing is going to replace, and tells its listener so. */
  stop(): void {
    const listener = this.#listener;
    this.cancel();
    listener?.onStop?.();
  }
}
