// Runs a study on worker threads. The jobs finish in any order, but all that they say is acted on in the order of the
// list, so the number of threads shows in nothing but the time taken.
import { join } from "node:path";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import type { Study } from "../../model/runtime/study/study.js";
import { Failure } from "../failure.js";
import { Inbox } from "./inbox.js";
import { Prompter } from "./prompt.js";
import type { Notice, StudyRequest } from "./protocol.js";
import { StudyProgress } from "./study-progress.js";

/** Returns when all jobs are in `study` or, after `interrupt`, those that had finished. Throws the earliest fault. */
export async function runOnThreads(
  study: Study,
  request: StudyRequest,
  threads: number,
  interrupt: AbortSignal,
): Promise<void> {
  const { Piscina } = await import("piscina");
  const filename = join(import.meta.dirname, "simulate-worker.cjs");
  const pool = new Piscina({ filename, minThreads: threads, maxThreads: threads, workerData: request });
  const inbox = new Inbox(interrupt);
  const progress = new StudyProgress(study);
  const prompter = new Prompter();

  let nextJob = 0;
  let lastJob = study.jobCount - 1;
  function receive(notice: Notice): void {
    if (notice.kind === "failed") lastJob = Math.min(lastJob, notice.job);
    if (notice.kind === "done") progress.finish(notice.job);
    if (notice.kind === "progress") progress.advance(notice.job, notice.clock, notice.end);
    else inbox.add(notice);
  }
  function crash(job: number, error: unknown): void {
    const message = `error: replication ${study.describeJob(job).replication} was cut off: ${messageOf(error)}`;
    receive({ job, kind: "failed", message });
  }
  async function dispatch(): Promise<void> {
    while (nextJob <= lastJob) {
      const job = nextJob++;
      await pool.run(job).catch((error) => crash(job, error));
    }
  }
  pool.on("message", receive);
  pool.on("error", (error) => crash(Math.min(nextJob, lastJob), error));
  // Twice as many as threads, so that none waits for its next job.
  for (let count = 0; count < 2 * threads; count++) void dispatch();

  async function act(notice: Notice): Promise<void> {
    if (notice.kind === "failed") throw new Failure(notice.message);
    if (notice.kind === "done") study.add(notice.job, notice.outcome);
    else progress.introduce(notice.job, request.comparison !== undefined);
    if (notice.kind === "text") progress.print(notice.text);
    if (notice.kind !== "prompt" || interrupt.aborted) return;
    const { prompt, answer } = notice;
    const given = await progress.hiddenDuring(() => prompter.ask(prompt, interrupt));
    if (interrupt.aborted) return;
    answer.value[0] = given ?? prompt.value;
    Atomics.store(answer.isGiven, 0, 1);
    Atomics.notify(answer.isGiven, 0);
  }

  try {
    for (let job = 0; job < (interrupt.aborted ? nextJob : study.jobCount); job++) {
      for await (const notice of inbox.noticesOf(job)) await act(notice);
    }
  } finally {
    lastJob = -1;
    progress.close();
    prompter.close();
    await pool.destroy();
  }
}
