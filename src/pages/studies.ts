// Runs a model in a page's worker: a study on every core, for its report, or one replication for its film.
import type { Show } from "../animation/film.js";
import { FlowCounter } from "../animation/flows.js";
import { layOut } from "../animation/layout/index.js";
import { Recorder } from "../animation/recorder.js";
import { stageFilm } from "../animation/show.js";
import { sketchWith } from "../animation/sketch.js";
import type { Flow } from "../model/drawing.js";
import type { Attach } from "../model/events/listen.js";
import { resolveSpan } from "../model/events/options.js";
import { type OpenModel, openModel } from "../model/open.js";
import type { FlowDiagram } from "../model/report/flow-diagram.js";
import type { Host } from "../model/runtime/kernel/host.js";
import { SimulationError } from "../model/runtime/run/errors.js";
import type { ScenarioResult } from "../model/runtime/study/results.js";
import type { RunPlan } from "../model/runtime/study/settings.js";
import { type Comparison, ReplicationDriver, type RunOptions, type RunResult } from "../model/studies/driver.js";
import { drive, driveHere, type Equipment, type Round, Runner } from "../model/studies/jobs.js";
import type { Arrival } from "../model/studies/protocol.js";
import { serveJobs } from "../model/studies/serve.js";
import { onThreads } from "../model/studies/threads.js";
import { Crew } from "../parallel/crew/crew.js";
import { coreCount } from "../parallel/crew/thread.js";
import type { SourceFile } from "../source/source-file.js";

/** Its threads run the worker's own code, and end when it does. */
const crew = new Crew(coreCount());
let script: { readonly text: string } | undefined;

type Note = { readonly message: string; readonly replication: number } | { readonly flows: Flow[] };

/** Passes on the flows of the first replication of each scenario, and the messages if they are wanted. */
function equip(tell: (note: Note) => void, wantsMessages: boolean): Equipment {
  let counter: FlowCounter | undefined;
  const count: Attach = (sim) => {
    counter = new FlowCounter(sim);
    return counter.listener;
  };
  return {
    host: { onOutput: wantsMessages ? (message, { replication }) => tell({ message, replication }) : undefined },
    watchersOf: ({ replication }) => (replication === 1 ? [count] : []),
    onEnd() {
      if (counter) tell({ flows: counter.flows });
      counter = undefined;
    },
  };
}

/** A crew gives its threads this name. They serve replications, where the page's own worker serves orders. */
export const isCrewThread = self.name === "mexec";

export function serveReplications(): void {
  serveJobs<boolean, Note>((wantsMessages, courier) => equip((note) => courier.tell(note), wantsMessages));
}

export interface StudyOptions {
  /** The threads start from this, since under `file:` a worker may not use its own address. */
  readonly workerCode: string;
  readonly readFile: Host["readFile"];
  onMessage?(message: string, replication: number): void;
  /** Sees how the jobs get on, in any order. */
  onArrivals?(arrivals: readonly Arrival<unknown>[]): void;
  /** Is told which job has failed, just before its fault is thrown. */
  onFailure?(job: number): void;
}

export interface Studied {
  readonly result: RunResult | Comparison;
  diagramOf(result: ScenarioResult): FlowDiagram;
}

export async function runStudy(
  file: SourceFile,
  model: OpenModel,
  driver: ReplicationDriver,
  { workerCode, readFile, onMessage, onArrivals, onFailure }: StudyOptions,
): Promise<Studied> {
  const flowsOf = new Map<string, Flow[]>();
  function onNote(note: Note, job = 0): void {
    if ("flows" in note) flowsOf.set(driver.study.describeJob(job).scenario, note.flows);
    else onMessage?.(note.message, note.replication);
  }
  const extra = onMessage !== undefined;
  function runHere(): RunResult | Comparison {
    const equipment = equip(onNote, extra);
    const host = { ...equipment.host, readFile, tables: model.tables };
    return driveHere(driver, new Runner(model.definitionOf, { ...equipment, host }));
  }
  function runOnCrew(): Promise<RunResult | Comparison> {
    script ??= { text: workerCode };
    const execute = onThreads(crew, model, driver.setups, { script, extra, readFile, onNote, onArrivals });
    return drive(driver, (round) => {
      const take: Round["take"] = (job, outcome) => {
        if (outcome instanceof SimulationError) onFailure?.(job);
        return round.take(job, outcome);
      };
      return execute({ ...round, take });
    });
  }
  // A single replication would only be delayed by the start of a thread.
  const result = driver.study.jobCount === 1 ? runHere() : await runOnCrew();
  function diagramOf({ scenario, parameters }: ScenarioResult): FlowDiagram {
    const flows = flowsOf.get(scenario) ?? [];
    return { flows, diagrams: layOut(sketchWith(file, parameters), flows) };
  }
  return { result, diagramOf };
}

/** The film of one replication, up to its fault if it has one. `from` is the time at which it begins, as typed. */
export function filmRun(file: SourceFile, host: Host, options: RunOptions, from: string): Show {
  const model = openModel(file, host);
  const driver = new ReplicationDriver(model, "run", options);
  let counter: FlowCounter | undefined;
  let recorder: Recorder | undefined;
  const count: Attach = (sim) => {
    counter = new FlowCounter(sim);
    return counter.listener;
  };
  const record: Attach = (sim) => {
    recorder = new Recorder(sim, resolveSpan({ from: from.trim() || undefined }, sim.definition.timeUnit));
    return recorder.listener;
  };
  let fault: SimulationError | undefined;
  try {
    driveHere(driver, new Runner(model.definitionOf, { host, watchersOf: () => [count, record] }));
  } catch (error) {
    if (!(error instanceof SimulationError && recorder)) throw error;
    fault = error;
  }
  const { parameters } = driver.study.plans[0] as RunPlan;
  return stageFilm((recorder as Recorder).finish(fault), sketchWith(file, parameters), counter?.flows ?? [], file.text);
}
