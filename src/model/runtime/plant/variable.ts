import { Level } from "../kernel/level.js";
import type { Simulation } from "./simulation.js";

/** Something that logic can wait on. */
export interface Watched {
  /** Is told of each change. */
  signal: { raise(): void } | undefined;
  /** Who assigns to it while the model runs, unless logic without an entity may. */
  writers?: "entities" | "nobody" | undefined;
}

export class Variable extends Level implements Watched {
  changes = 0;
  lastChange = 0;
  /** Each assignment is an observation, also one that changes nothing. */
  observations = 0;
  observedSum = 0;
  signal: Watched["signal"] = undefined;

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly isInteger: boolean,
  ) {
    super();
  }
}

export function addVariable(sim: Simulation, name: string, isInteger: boolean): Variable {
  const variable = new Variable(sim, name, isInteger);
  sim.variables.push(variable);
  return variable;
}

export function setVariable(variable: Variable, value: number): void {
  variable.observations++;
  variable.observedSum += value;
  if (value === variable.value) return;
  variable.changes++;
  variable.lastChange = variable.sim.clock;
  variable.set(value, variable.sim.clock);
  variable.signal?.raise();
  variable.sim.onChange?.("assign", variable);
}

export function initializeVariable(variable: Variable, value: number): void {
  variable.set(value, 0);
  variable.restart(0);
}
