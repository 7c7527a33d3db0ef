// The jobs of `mexec simulate`, as a worker thread runs them.
import type { Prompt } from "../../model/index.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import { SimulationError } from "../../model/runtime/run/errors.js";
import type { ReplicationOutcome } from "../../model/runtime/run/replication.js";
import type { Study } from "../../model/runtime/study/study.js";
import { inert } from "../output.js";
import { asFailure, filesAndExternals } from "./host.js";
import { openStudy } from "./open.js";
import type { Outbox } from "./outbox.js";
import type { StudyRequest } from "./protocol.js";
import { sharedInteger } from "./thread.js";
import { Watcher } from "./watcher.js";

/** Every order that a thread gets is for the same study, which holds the arrays that are kept. */
let opened: { readonly study: Study; readonly watcher: Watcher } | undefined;

function open(request: StudyRequest, outbox: Outbox): { study: Study; watcher: Watcher } {
  const watcher = new Watcher(request, outbox);
  return { watcher, study: openStudy(request, (plans) => watcher.prepare(plans)) };
}

export function studyJobs(request: StudyRequest, outbox: Outbox): (job: number) => void {
  opened ??= open(request, outbox);
  const { study, watcher } = opened;
  let host: Host | undefined;

  function reportProgress(clock: number, end: number): void {
    if (!outbox.isDue) return;
    outbox.add({ job: outbox.job, kind: "progress", clock, end });
    outbox.send();
  }

  return (job) => {
    try {
      host ??= createHost(request, outbox);
      const outcome = study.runJob(job, host, reportProgress);
      if (outcome.result.replication > 1) dropUnneeded(outcome, request);
      watcher.finish();
      outbox.addOutcome(job % study.plans.length, outcome);
    } catch (error) {
      if (error instanceof SimulationError) watcher.finish(`Line ${error.line}: ${error.reason}`);
      throw asFailure(error, request);
    }
  };
}

/** The report shows the messages, and most of the timeline, of replication 1 alone. */
function dropUnneeded({ result, timeline }: ReplicationOutcome, { isJson }: StudyRequest): void {
  if (!isJson) result.output = [];
  if (timeline) Object.assign(timeline, { locations: {}, resources: {}, variables: {} });
}

function createHost(request: StudyRequest, outbox: Outbox): Host {
  return {
    ...filesAndExternals(request, (text) => outbox.print(text)),
    onOutput: request.isJson ? undefined : (text) => outbox.print(`${inert(text)}\n`),
    onPrompt: request.canPrompt ? (prompt) => ask(prompt, outbox) : undefined,
  };
}

function ask(prompt: Prompt, outbox: Outbox): number {
  const answer = { isGiven: sharedInteger(0), value: new Float64Array(new SharedArrayBuffer(8)) };
  outbox.add({ job: outbox.job, kind: "prompt", prompt, answer });
  outbox.send();
  Atomics.wait(answer.isGiven, 0, 0);
  return answer.value[0] as number;
}
