// Runs an optimisation on worker threads. Each batch of trials is handed back whole and in its order, so the number of
// threads changes nothing.
import type { Optimization } from "../../model/optimize/interface.js";
import type { Optimizer } from "../../model/optimize/optimizer.js";
import type { Observation, Trial } from "../../model/optimize/problem.js";
import { estimateText, settingText } from "../../model/report/optimization/wording.js";
import { Failure } from "../failure.js";
import { Progress } from "../progress.js";
import type { Crew } from "./crew.js";
import { Inbox } from "./inbox.js";
import type { ProblemRequest } from "./protocol.js";

const tickMilliseconds = 100;

/** After an interrupt it returns what had been found. */
export async function optimizeOnThreads(
  optimizer: Optimizer,
  request: ProblemRequest,
  crew: Crew,
  interrupt: AbortSignal,
): Promise<Optimization> {
  if (optimizer.problem.plan.definition.keepsArrays) crew.keepToOneThread();
  const inbox = new Inbox();
  const line = new Progress((done) => describeProgress(optimizer, done));
  const timer = setInterval(() => line.show(finished), tickMilliseconds);
  let finished = 0;
  let crash: Failure | undefined;
  interrupt.addEventListener("abort", () => inbox.wake());

  async function observe(trials: readonly Trial[]): Promise<Observation[]> {
    crew.assign({ kind: "trials", request, trials }, 0, trials.length, {
      receive(notices) {
        finished += notices.length;
        for (const notice of notices) inbox.add(notice);
      },
      crash(job, reason) {
        const setting = settingText({ parameters: optimizer.problem.parametersAt(trials[job]?.point ?? []) });
        crash ??= new Failure(`error: a replication with ${setting} was cut off: ${reason}`);
        inbox.wake();
      },
    });
    const observations: Observation[] = [];
    while (observations.length < trials.length) {
      const [notice] = inbox.take(observations.length) ?? [];
      if (notice?.kind === "failed") throw new Failure(notice.message);
      if (notice?.kind === "observed") observations.push(notice.observation);
      else if (interrupt.aborted) break;
      else if (crash) throw crash;
      else await inbox.news();
    }
    return observations;
  }

  try {
    const steps = optimizer.steps();
    let step = steps.next();
    while (!step.done) step = steps.next(interrupt.aborted ? [] : await observe(step.value));
    return step.value;
  } finally {
    crew.dismiss();
    clearInterval(timer);
    line.clear();
  }
}

function describeProgress({ progress: { budget, leader } }: Optimizer, done: number): string {
  const best = leader ? `; best so far ${estimateText(leader.objective)}, at ${settingText(leader)}` : "";
  return `${done.toLocaleString("en-US")} of at most ${budget.toLocaleString("en-US")} replications${best}`;
}
