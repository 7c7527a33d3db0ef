// Runs a study on worker threads. The jobs finish in any order, but all that they say is acted on in the order of the
// list, so the number of threads shows in nothing but the time taken.
import type { ReplicationResult } from "../../model/runtime/run/replication.js";
import type { Study } from "../../model/runtime/study/study.js";
import { Failure, ModelFailure } from "../failure.js";
import type { Arrival, Crew, Listener } from "./crew.js";
import { Inbox } from "./inbox.js";
import { Prompter } from "./prompt.js";
import { isLast, type Sighting, type StudyRequest } from "./protocol.js";
import { StudyProgress } from "./study-progress.js";

interface Oversight {
  readonly interrupt: AbortSignal;
  /** Sees each replication that every scenario has finished, in order, and returns whether that is enough. */
  readonly onRound: (results: readonly ReplicationResult[]) => boolean;
  readonly onSighting: (job: number, sighting: Sighting) => void;
  /** Tells how far the study is, if it may end before its last job. */
  readonly describeProgress?: (() => string) | undefined;
}

/** Returns when all jobs are in `study` or, after an interrupt, those that had finished. Throws the earliest fault. */
export async function runOnThreads(
  study: Study,
  request: StudyRequest,
  crew: Crew,
  { interrupt, onRound, onSighting, describeProgress }: Oversight,
): Promise<void> {
  if (study.plans.some(({ definition }) => definition.keepsArrays)) crew.keepToOneThread();
  const inbox = new Inbox();
  const progress = new StudyProgress(study, describeProgress);
  const prompter = new Prompter();
  let crash: Failure | undefined;
  let isEnough = false;

  const listener: Listener = {
    receive(notices) {
      for (const notice of notices) {
        if (notice.kind === "done") progress.finish(notice.job);
        if (notice.kind === "progress") progress.advance(notice.job, notice.clock, notice.end);
        else inbox.add(notice);
      }
    },
    crash(job, reason) {
      crash ??= new Failure(`error: replication ${study.describeJob(job).replication} was cut off: ${reason}`);
      inbox.wake();
    },
  };
  interrupt.addEventListener("abort", () => inbox.wake());

  function act(notice: Arrival): void {
    if (notice.kind === "failed") throw new ModelFailure(notice.message);
    if (notice.kind === "done") {
      const round = study.add(notice.job, notice.outcome);
      if (round) isEnough = onRound(round);
    } else if (notice.kind === "rows" || notice.kind === "flows" || notice.kind === "film") {
      onSighting(notice.job, notice);
    } else {
      progress.introduce(notice.job, request.comparison !== undefined);
      if (notice.kind === "text") progress.print(notice.text);
    }
  }

  async function answer({ prompt, answer }: Extract<Arrival, { kind: "prompt" }>): Promise<void> {
    const given = await progress.hiddenDuring(() => prompter.ask(prompt, interrupt));
    if (interrupt.aborted) return;
    answer.value[0] = given ?? prompt.value;
    Atomics.store(answer.isGiven, 0, 1);
    Atomics.notify(answer.isGiven, 0);
  }

  /** After an interrupt it waits no more, and takes nothing of a job that has not ended. */
  async function follow(job: number): Promise<void> {
    while (!interrupt.aborted || inbox.hasEnded(job)) {
      const notices = inbox.take(job);
      for (const notice of notices ?? []) {
        act(notice);
        if (notice.kind === "prompt" && !interrupt.aborted) await answer(notice);
        if (isLast(notice)) return;
      }
      if (notices) continue;
      if (crash) throw crash;
      progress.flush();
      await inbox.news();
    }
  }

  // External functions act on the world, so they must not be called for a replication that turns out not to be needed.
  const stride = describeProgress && request.externals !== undefined ? study.plans.length : study.jobCount;
  try {
    for (let job = 0; job < study.jobCount && !isEnough && !interrupt.aborted; ) {
      const end = job + stride;
      const { next } = crew.assign({ kind: "study", request }, job, end, listener);
      for (; job < end && !isEnough && (!interrupt.aborted || job < Atomics.load(next, 0)); job++) await follow(job);
    }
  } finally {
    crew.dismiss();
    progress.close();
    prompter.close();
  }
}
