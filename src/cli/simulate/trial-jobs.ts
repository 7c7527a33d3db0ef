// The jobs of `mexec optimize`, as a worker thread runs them.
import { writeSync } from "node:fs";
import { Problem, type Trial } from "../../model/optimize/problem.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import { asFailure, filesAndExternals } from "./host.js";
import { openModel } from "./open.js";
import type { Outbox } from "./outbox.js";
import type { ProblemRequest } from "./protocol.js";

/** Every order that a thread gets is for the same problem. */
let opened: { readonly problem: Problem; readonly host: Host } | undefined;

export function trialJobs(request: ProblemRequest, trials: readonly Trial[], outbox: Outbox): (job: number) => void {
  return (job) => {
    try {
      opened ??= open(request);
      const observation = opened.problem.observe(trials[job] as Trial, opened.host, () => outbox.sendIfDue());
      outbox.add({ job, kind: "observed", observation });
    } catch (error) {
      throw asFailure(error, request);
    }
  };
}

function open(request: ProblemRequest): { problem: Problem; host: Host } {
  const { baseline, variants } = openModel(request);
  const host = filesAndExternals(request, (text) => writeSync(2, text));
  return { problem: new Problem(baseline, variants, request.options), host };
}
