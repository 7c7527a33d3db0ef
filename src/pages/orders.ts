// How a page hands a job to its worker, and how the worker answers.
import type { Position } from "../source/source-file.js";

/** By the name of each job: what it takes, and what it sends back while it runs. */
export type JobTable<Jobs> = Record<keyof Jobs, { readonly input: unknown; readonly update: unknown }>;

export type Job<Jobs extends JobTable<Jobs>, Name extends keyof Jobs> = (
  input: Jobs[Name]["input"],
  send: (update: Jobs[Name]["update"]) => void,
) => void | Promise<void>;

export interface Fault {
  readonly message: string;
  readonly position?: Position;
}

export interface Order<Jobs extends JobTable<Jobs>, Name extends keyof Jobs> {
  readonly job: Name;
  readonly input: Jobs[Name]["input"];
}

/** A job sends any number of updates, and then its end. */
export type Answer<Update> = { readonly update: Update } | { readonly end: true; readonly fault?: Fault };

/** What a worker does until it is ended. `toFault` words what a job throws. */
export function serveOrders<Jobs extends JobTable<Jobs>>(
  jobs: { readonly [Name in keyof Jobs]: Job<Jobs, Name> },
  toFault: (error: unknown) => Fault,
): void {
  const answer = (message: Answer<unknown>): void => self.postMessage(message);
  self.onmessage = async ({ data: { job, input } }: MessageEvent<Order<Jobs, keyof Jobs>>) => {
    try {
      await jobs[job](input, (update) => answer({ update }));
      answer({ end: true });
    } catch (error) {
      answer({ end: true, fault: toFault(error) });
    }
  };
}
