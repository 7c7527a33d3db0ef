import type { Simulation } from "../plant/simulation.js";
import type { Variable } from "../plant/variable.js";
import type { VariableFigures } from "./figures.js";
import { byName } from "./figures.js";
import { averageTime, measuredTime, ratioOf } from "./measures.js";
import { Period } from "./period.js";

/** Gives a model that has variables their figures. */
export function measureVariables(sim: Simulation): void {
  sim.part(Period).ledgers.unshift({
    restart: () => restartVariables(sim),
    report(figures) {
      figures.variables = byName(sim.variables, variableFigures);
    },
  });
}

function restartVariables({ variables, clock }: Simulation): void {
  for (const variable of variables) {
    variable.restart(clock);
    variable.changes = 0;
    variable.observations = 0;
    variable.observedSum = 0;
  }
}

function variableFigures(variable: Variable): VariableFigures {
  const { sim, value, minimum, maximum, changes, lastChange, observations, observedSum } = variable;
  const elapsed = measuredTime(sim);
  return {
    value,
    average: elapsed > 0 ? variable.area(sim.clock) / elapsed : value,
    minimum,
    maximum,
    changes,
    averageTimePerChange: averageTime(sim, lastChange - sim.part(Period).start, changes),
    observations,
    averageObservation: ratioOf(observedSum, observations),
  };
}
