// Draws a model: the diagram of its report, and the film of its first replication.
import { FlowCounter } from "../../animation/flows.js";
import { layOut } from "../../animation/layout/index.js";
import { Recorder } from "../../animation/recorder.js";
import { stageFilm } from "../../animation/show.js";
import { sketchWith } from "../../animation/sketch.js";
import { compileVariant } from "../../model/compile.js";
import { resolveSpan } from "../../model/events/filter.js";
import { type Attach, listenTo } from "../../model/events/listen.js";
import { type RunOptions, SimulationError } from "../../model/index.js";
import type { FlowDiagram } from "../../model/report/flow-diagram.js";
import { createStudies, type Studies } from "../../model/run-length/model.js";
import type { ScenarioResult } from "../../model/runtime/study/results.js";
import { planRun, type Variants } from "../../model/runtime/study/settings.js";
import { createTables } from "../../model/tables/tables.js";
import { SourceFile } from "../../source/source-file.js";
import { allScenarios, type Job, type Source, type StudyRequest } from "../protocol.js";
import { evaluateWhole } from "./fields.js";

const tables = createTables(() => {
  throw new Error("the playground has no workbooks; export to a .csv file, or use `mexec simulate`");
});

/** A model whose flows are counted in the first replication of each scenario. */
export class DrawnModel {
  readonly file: SourceFile;
  readonly variants: Variants;
  readonly studies: Studies;
  readonly counters = new Map<string | undefined, FlowCounter>();

  constructor({ name, text }: Source, attach: Attach = () => undefined) {
    this.file = new SourceFile(text, name);
    const count: Attach = (sim) => {
      if (sim.settings.replication > 1) return undefined;
      const counter = new FlowCounter(sim);
      this.counters.set(sim.settings.scenario, counter);
      return counter.listener;
    };
    this.variants = (texts) => listenTo(listenTo(compileVariant(this.file, texts).definition, count), attach);
    this.studies = createStudies(() => ({ baseline: this.variants(new Map()), variants: this.variants, tables }));
  }

  diagramOf({ scenario, parameters }: ScenarioResult): FlowDiagram {
    const flows = this.counters.get(scenario)?.flows ?? [];
    return { flows, diagrams: layOut(sketchWith(this.file, parameters), flows) };
  }
}

/** What a report and a film have in common, so that they are of the same run. */
export function runOptionsOf({ seed, runLength }: StudyRequest): RunOptions {
  return {
    seed: evaluateWhole(seed, "The seed", 0, Number.MAX_SAFE_INTEGER),
    runLength: runLength.trim() || undefined,
    readFile() {
      throw new Error("the playground has no files; use `mexec simulate`");
    },
  };
}

export const animate: Job<"animate"> = (request, send) => {
  const from = request.from.trim() || undefined;
  let recorder: Recorder | undefined;
  const model = new DrawnModel(request, (sim) => {
    recorder = new Recorder(sim, resolveSpan({ from }, sim.definition.timeUnit));
    return recorder.listener;
  });
  const options = {
    ...runOptionsOf(request),
    scenario: (request.scenario !== allScenarios && request.scenario) || undefined,
  };
  let fault: string | undefined;
  try {
    model.studies.run(options);
  } catch (error) {
    if (!(error instanceof SimulationError && recorder)) throw error;
    fault = `Line ${error.line}: ${error.reason}`;
  }
  const { scenario, parameters } = planRun(model.variants(new Map()), options, model.variants);
  const flows = model.counters.get(scenario)?.flows ?? [];
  send(stageFilm((recorder as Recorder).finish(fault), sketchWith(model.file, parameters), flows, request.text));
};
