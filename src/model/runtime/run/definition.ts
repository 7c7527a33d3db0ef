// What the compiler hands to the runtime.
import type { Site } from "../kernel/fault.js";
import type { Actor, Logic } from "../plant/actor.js";
import type { ModelHeader, Simulation } from "../plant/simulation.js";

export interface ParameterDefinition {
  readonly name: string;
  /** The text that the model was compiled with. */
  readonly text: string;
  /**
   * Which numerals can replace the text without compiling again. The code reads such a value from a slot, and gives
   * exactly what the substituted text would; "unsigned" is for places where a minus sign would parse otherwise.
   */
  readonly slot: "any" | "unsigned" | "none";
  readonly range?: readonly [low: number, high: number];
  /** Whether an end of its range is written with a decimal point. */
  readonly hasRealRange?: true;
}

export interface ScenarioDefinition {
  readonly name: string;
  readonly texts: readonly (readonly [parameter: string, text: string])[];
}

export interface DeadlockSearch {
  /** Whether the entities are stuck, given how many events have run since one of them last did. */
  hasSeized(sim: Simulation, quietEvents: number): boolean;
  /** Warns of those who are stuck, or have stood for long. `isOpenEnded` is left out after STOP. */
  report(sim: Simulation, isOpenEnded?: boolean): void;
}

/** The parts of a built model that belong to no table. */
export interface Outline {
  /** In ticks. */
  readonly runLength?: number;
  readonly warmup?: number;
  readonly initialization?: Logic;
  readonly termination?: Logic;
  /** None where the compiler has shown that no entity can get stuck. */
  readonly deadlocks?: DeadlockSearch;
  /** Whether STOP appears anywhere. */
  readonly canStop: boolean;
  /** Where a fault of the run as a whole is shown. */
  readonly site: Site;
}

export interface ModelDefinition extends ModelHeader {
  readonly filename: string;
  readonly parameters: readonly ParameterDefinition[];
  readonly scenarios: readonly ScenarioDefinition[];
  readonly files: readonly DeclaredFile[];
  /** Whether an array has `keep`, so that its replications must run in order. */
  readonly keepsArrays?: true;
  /** The names of its measures, if it has any. */
  readonly measures?: readonly string[];
  /** Fills the tables of a new simulation. `task` is for evaluating fields. */
  readonly build: (sim: Simulation, task: Actor, parameters: readonly number[]) => Outline;
}

export interface DeclaredFile {
  readonly path: string;
  readonly mode: "read" | "write" | "library";
}
