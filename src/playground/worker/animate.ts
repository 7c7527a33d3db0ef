// The film of a model's first replication.
import { Recorder } from "../../animation/recorder.js";
import { stageFilm } from "../../animation/show.js";
import { sketchWith } from "../../animation/sketch.js";
import { resolveSpan } from "../../model/events/filter.js";
import { SimulationError } from "../../model/index.js";
import { planRun } from "../../model/runtime/study/settings.js";
import { allScenarios, type Job } from "../protocol.js";
import { DrawnModel, runOptionsOf } from "./drawn-model.js";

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
