import { FlowCounter } from "../../src/animation/flows.js";
import { Recorder } from "../../src/animation/recorder.js";
import { stageFilm } from "../../src/animation/show.js";
import { sketchWith } from "../../src/animation/sketch.js";
import { listenTo } from "../../src/model/events/listen.js";
import { compileVariant } from "../../src/model/open.js";
import { SimulationError } from "../../src/model/runtime/run/errors.js";
import type { ReplicationResult } from "../../src/model/runtime/run/replication.js";
import { createModel } from "../../src/model/runtime/study/model.js";
import { SourceFile } from "../../src/source/source-file.js";

/** Runs a model once, and returns its figures, its flows and what a player would be given. */
export function film(text: string, { from = undefined, to = Infinity, ...options } = {}) {
  const file = new SourceFile(text, "test.sim");
  let recorder: Recorder;
  let counter: FlowCounter;
  const counted = listenTo(compileVariant(file, new Map()).definition, (sim) => {
    counter = new FlowCounter(sim);
    return counter.listener;
  });
  const definition = listenTo(counted, (sim) => {
    recorder = new Recorder(sim, { from: from ?? 0, to, isFromGiven: from !== undefined });
    return recorder.listener;
  });
  let figures: ReplicationResult;
  let fault: SimulationError;
  try {
    [figures] = createModel(definition).run(options).replications;
  } catch (error) {
    if (!(error instanceof SimulationError && recorder)) throw error;
    fault = error;
  }
  const { flows } = counter;
  return { figures, flows, show: stageFilm(recorder.finish(fault), sketchWith(file, {}), flows, text) };
}

/** Parts come at 0, 1 and 2, work 4 at the mill, and take 2 to reach the store, which they leave after 1. */
export const mill = `entity Part
location Bin capacity 5
location Mill
location Store
resource Fitter
variable Made integer
arrival Part at Bin every 1 occurrences 3
process Part at Bin
routing 1
  Part to Mill
end_process
process Part at Mill
  USE Fitter FOR 4
  INC Made
routing 1
  Part to Store do MOVE FOR 2
end_process
process Part at Store
  WAIT 1
routing 1
  Part to EXIT
end_process
`;

/** A part comes every 5 minutes, and each goes back from inspection to the mill. That seizes up at 8. */
export const rework = (length: number) => `run ${length}
entity Part
location Dock capacity inf
location Mill
location Inspect
arrival Part at Dock every 5
process Part at Dock
routing 1
  Part to Mill
end_process
process Part at Mill
  WAIT 3
routing 1
  Part to Inspect
end_process
process Part at Inspect
  WAIT 5
routing 1
  Part to Mill
end_process
`;

/** After `delay`, each of two entities wants the other's place. */
export const standoff = (delay = 1) => `entity Left, Right
location A
location B
arrival Left at A
arrival Right at B
process Left at A
  WAIT ${delay}
routing 1
  Left to B
end_process
process Right at B
routing 1
  Right to A
end_process
process Left at B
routing 1
  Left to EXIT
end_process
process Right at A
routing 1
  Right to EXIT
end_process
`;
