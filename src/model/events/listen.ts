import type { Listener } from "../runtime/plant/changes.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import type { RunPlan } from "../runtime/study/settings.js";

/** Is called for each replication once its tables are built, and before anything happens. */
export type Attach = (sim: Simulation) => Listener | undefined;

/** The same plan, whose replications are listened to. */
export function listenTo(plan: RunPlan, attach: Attach): RunPlan {
  const { definition } = plan;
  const build: typeof definition.build = (sim, task, parameters) => {
    const outline = definition.build(sim, task, parameters);
    sim.onChange = together(sim.onChange, attach(sim));
    return outline;
  };
  return { ...plan, definition: { ...definition, build } };
}

function together(first: Listener | undefined, second: Listener | undefined): Listener | undefined {
  if (!first || !second) return first ?? second;
  return (...change) => {
    first(...change);
    second(...change);
  };
}
