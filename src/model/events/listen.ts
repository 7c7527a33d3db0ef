import type { Listener } from "../runtime/plant/changes.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import type { ModelDefinition } from "../runtime/run/definition.js";

/** Is called for each replication once its tables are built, and before anything happens. */
export type Attach = (sim: Simulation) => Listener | undefined;

/** The same model, whose replications are listened to. */
export function listenTo(definition: ModelDefinition, attach: Attach): ModelDefinition {
  const build: ModelDefinition["build"] = (sim, task, parameters) => {
    const outline = definition.build(sim, task, parameters);
    sim.onChange = together(sim.onChange, attach(sim));
    return outline;
  };
  return { ...definition, build };
}

function together(first: Listener | undefined, second: Listener | undefined): Listener | undefined {
  if (!first || !second) return first ?? second;
  return (...change) => {
    first(...change);
    second(...change);
  };
}
