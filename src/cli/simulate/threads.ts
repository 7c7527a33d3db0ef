// The worker threads of a command. They run every replication, so that the command's own thread is free for Ctrl-C and
// PROMPT, and a model that uses up its memory ends with a message.
import type { Worker } from "node:worker_threads";
import type { OpenModel } from "../../model/open.js";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import { type Driver, drive } from "../../model/studies/jobs.js";
import { onThreads, type ThreadOptions } from "../../model/studies/threads.js";
import { Crew } from "../../parallel/crew/crew.js";
import { coreCount } from "../../parallel/crew/thread.js";
import { Failure } from "../failure.js";
import type { Note } from "./showing.js";
import { startThread, type Thread } from "./thread.js";
import type { Request } from "./worker.js";

/** Started by the executable, before it loaded this bundle. See `loadBundle`. */
declare const FIRST_THREAD: Thread | undefined;

export interface Oversight extends Pick<ThreadOptions<Note>, "signal" | "isLockstep" | "onNote" | "onArrivals"> {
  readonly threads: number | undefined;
  readonly request: Request;
}

/** A further thread must start, and make the model's code fast all over again. It is worth that only for this much work. */
const worthwhileMilliseconds = 1000;
const warmingMilliseconds = 400;
const reviewMilliseconds = 100;

/** After an interrupt, the result is that of the jobs that had finished. */
export async function driveOnThreads<Result>(
  driver: Driver<Result>,
  model: OpenModel,
  oversight: Oversight,
): Promise<Result> {
  const { threads, request } = oversight;
  const reason = whyOneThread(driver, model, request);
  if (reason && threads !== undefined && threads > 1) console.error(`note: one thread is used, since ${reason}`);
  const crew = reason ? new Crew(1) : new Crew(threads ?? coreCount(), threads ?? 1);
  let first = FIRST_THREAD;
  let death: { readonly job: number; readonly reason: string } | undefined;
  function start(): Worker {
    const { worker, job } = first ?? startThread();
    first = undefined;
    const note = (reason: string): void => {
      death ??= { job: Atomics.load(job, 0), reason };
    };
    worker.on("error", (error) => note(messageOf(error)));
    return worker.on("exit", (status) => note(`its thread exited with status ${status}`));
  }

  const startTime = performance.now();
  let [finished, waiting] = [0, 0];
  const review = setInterval(() => {
    const elapsed = performance.now() - startTime;
    // Nothing can be told from a thread that is still warming up. An optimisation has many short rounds, so the time
    // already taken counts too.
    const inSight = Math.max(((waiting - 1) * elapsed) / finished || 0, elapsed);
    if (elapsed >= warmingMilliseconds && inSight >= worthwhileMilliseconds) crew.allowAll();
  }, reviewMilliseconds);

  const execute = onThreads<Note>(crew, model, driver.setups, {
    ...oversight,
    script: { start },
    extra: request,
    onArrivals(arrivals) {
      const ended = arrivals.filter(({ kind }) => kind === "done" || kind === "failed").length;
      finished += ended;
      waiting -= ended;
      oversight.onArrivals?.(arrivals);
    },
  });
  try {
    return await drive(driver, (round) => {
      waiting = round.length;
      return execute(round).catch((error: unknown) => {
        throw death ? new Failure(`error: ${round.nameOf(death.job)} was cut off: ${death.reason}`) : error;
      });
    });
  } finally {
    clearInterval(review);
    void crew.close();
  }
}

function whyOneThread({ setups }: Driver<unknown>, model: OpenModel, { externals }: Request): string | undefined {
  if (externals !== undefined) return "--externals may keep state from one replication to the next";
  return setups.some(({ variant }) => model.definitionOf(variant).keepsArrays) ? "an array has `keep`" : undefined;
}
