// Runs a model, for its report or for the film of its first replication.
import { FlowCounter } from "../../animation/flows.js";
import { layOut } from "../../animation/layout/index.js";
import { Recorder } from "../../animation/recorder.js";
import { stageFilm } from "../../animation/show.js";
import { sketchWith } from "../../animation/sketch.js";
import type { Flow } from "../../model/drawing.js";
import type { Attach } from "../../model/events/listen.js";
import { resolveSpan } from "../../model/events/options.js";
import { openModel } from "../../model/open.js";
import { reportMarkup } from "../../model/report/page.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import { SimulationError } from "../../model/runtime/run/errors.js";
import type { ScenarioResult } from "../../model/runtime/study/results.js";
import type { RunPlan } from "../../model/runtime/study/settings.js";
import { ReplicationDriver, type RunOptions } from "../../model/studies/driver.js";
import { drive, driveHere, type Equipment, Runner } from "../../model/studies/jobs.js";
import { serveJobs } from "../../model/studies/serve.js";
import { onThreads } from "../../model/studies/threads.js";
import { createTables } from "../../model/tables/tables.js";
import { Crew } from "../../parallel/crew/crew.js";
import { coreCount } from "../../parallel/crew/thread.js";
import { SourceFile } from "../../source/source-file.js";
import { countOf } from "../../source/wording.js";
import { allScenarios, type Job, limits, type StudyRequest } from "../protocol.js";
import { evaluateWhole } from "./fields.js";
import { printer } from "./replies.js";

const host: Host = {
  readFile() {
    throw new Error("the playground has no files; use `mexec simulate`");
  },
  tables: createTables(() => {
    throw new Error("the playground has no workbooks; export to a .csv file, or use `mexec simulate`");
  }),
};

/** Its threads run this worker's own code, and end when it does. */
const crew = new Crew(coreCount());
let script: { readonly text: string } | undefined;

type Note =
  { readonly message: string; readonly replication: number } | { readonly scenario: string; readonly flows: Flow[] };

/** Passes on the messages, and the flows of the first replication of each scenario. */
function equip(tell: (note: Note) => void): Equipment {
  let counting: { readonly scenario: string; readonly counter: FlowCounter } | undefined;
  const count: Attach = (sim) => {
    counting = { scenario: sim.settings.scenario ?? "", counter: new FlowCounter(sim) };
    return counting.counter.listener;
  };
  return {
    host: { ...host, onOutput: (message, { replication }) => tell({ message, replication }) },
    watchersOf: ({ replication }) => (replication === 1 ? [count] : []),
    onEnd() {
      if (counting) tell({ scenario: counting.scenario, flows: counting.counter.flows });
      counting = undefined;
    },
  };
}

/** What a thread of the crew does. */
export function serveReplications(): void {
  serveJobs<undefined, Note>((_, courier) => equip((note) => courier.tell(note)));
}

export const simulate: Job<"simulate"> = async (request, send) => {
  const replications = evaluateWhole(request.replications, "Replications", 1, limits.replications);
  const isComparison = request.scenario === allScenarios;
  const print = printer(send);
  const flowsOf = new Map<string, Flow[]>();
  let current = 0;
  let characters = 0;
  function onNote(note: Note): void {
    if ("flows" in note) return void flowsOf.set(note.scenario, note.flows);
    const { message, replication } = note;
    characters += message.length + 1;
    if (characters > limits.outputCharacters) {
      throw new Error(`The playground takes at most ${countOf(limits.outputCharacters, "character")} of messages.`);
    }
    if (isComparison) return;
    if (replications > 1 && replication !== current) print(`Replication ${replication}`, undefined, "note");
    current = replication;
    print(message);
  }

  const file = new SourceFile(request.text, request.name);
  const model = openModel(file, host);
  const options = { ...optionsOf(request), replications, timeline: true };
  const driver = new ReplicationDriver(model, isComparison ? "compare" : "run", options);
  script ??= { text: request.workerCode };
  // A single replication would only be delayed by the start of a thread.
  const result = await (driver.study.jobCount === 1
    ? driveHere(driver, new Runner(model.definitionOf, equip(onNote)))
    : drive(driver, onThreads(crew, model, driver.setups, { script, extra: undefined, onNote })));
  if (isComparison && characters > 0) send({ kind: "note", text: "The report has each scenario's messages." });
  function diagramOf({ scenario, parameters }: ScenarioResult) {
    const flows = flowsOf.get(scenario) ?? [];
    return { flows, diagrams: layOut(sketchWith(file, parameters), flows) };
  }
  send({ kind: "report", markup: reportMarkup(result, { diagramOf }), files: result.files });
};

export const animate: Job<"animate"> = (request, send) => {
  const from = request.from.trim() || undefined;
  const file = new SourceFile(request.text, request.name);
  const model = openModel(file, host);
  const driver = new ReplicationDriver(model, "run", optionsOf(request));
  let counter: FlowCounter | undefined;
  let recorder: Recorder | undefined;
  const count: Attach = (sim) => {
    counter = new FlowCounter(sim);
    return counter.listener;
  };
  const record: Attach = (sim) => {
    recorder = new Recorder(sim, resolveSpan({ from }, sim.definition.timeUnit));
    return recorder.listener;
  };
  let fault: string | undefined;
  try {
    driveHere(driver, new Runner(model.definitionOf, { host, watchersOf: () => [count, record] }));
  } catch (error) {
    if (!(error instanceof SimulationError && recorder)) throw error;
    fault = `Line ${error.line}: ${error.reason}`;
  }
  const { parameters } = driver.study.plans[0] as RunPlan;
  send(
    stageFilm((recorder as Recorder).finish(fault), sketchWith(file, parameters), counter?.flows ?? [], request.text),
  );
};

/** What a report and a film have in common, so that they are of the same run. */
function optionsOf({ seed, runLength, scenario }: StudyRequest): RunOptions {
  return {
    seed: evaluateWhole(seed, "The seed", 0, Number.MAX_SAFE_INTEGER),
    runLength: runLength.trim() || undefined,
    scenario: (scenario !== allScenarios && scenario) || undefined,
  };
}
