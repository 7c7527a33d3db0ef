// A deadlock is known only when the run ends, and by then the film may have been full for long. Runs repeat exactly,
// so that replication is run again, and filmed around the moment.
import { type Attach, listenTo, withoutListeners } from "../model/events/listen.js";
import type { Host } from "../model/runtime/kernel/host.js";
import type { Simulation } from "../model/runtime/plant/simulation.js";
import type { ModelDefinition } from "../model/runtime/run/definition.js";
import { SimulationError } from "../model/runtime/run/errors.js";
import { runReplication } from "../model/runtime/run/replication.js";

/** The second run would have to ask the user again. */
class Question extends Error {}

/** Runs a replication again, for one listener alone. Returns false if that cannot be done unnoticed. */
export function runAgain(sim: Simulation, attach: Attach): boolean {
  const { settings, host } = sim;
  const definition = sim.definition as ModelDefinition;
  // What earlier replications left in its arrays is gone.
  if (definition.keepsArrays && settings.replication > 1) return false;
  const silent: Host = Object.create(host, {
    onOutput: { value: undefined },
    onPrompt: { value: host.onPrompt && refuseToAsk },
    // They act on the world. Without them, the first XSUB is a fault.
    externals: { value: undefined },
  });
  const watched = listenTo(withoutListeners(definition), attach);
  const watch = { timeline: false, comparedAs: undefined, onProgress: undefined };
  try {
    runReplication(watched, { ...settings, kept: settings.kept && new Map() }, silent, watch);
    return true;
  } catch (error) {
    if (error instanceof SimulationError || error instanceof Question) return false;
    throw error;
  }
}

function refuseToAsk(): never {
  throw new Question();
}
