// What the compiler hands to the runtime.
import type { Site } from "../kernel/fault.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Logic, Task } from "../kernel/task.js";
import type { TimeUnit } from "../kernel/time.js";

/** A line and a column. Inside a macro, those of its use, then its name and the line and column in its text. */
export type SourcePlace = readonly [line: number, column: number, macro?: string, line?: number, column?: number];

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
}

export interface ScenarioDefinition {
  readonly name: string;
  readonly texts: readonly (readonly [parameter: string, text: string])[];
}

export interface ResourceGroup {
  readonly name: string;
  /** The names of its resources, as they were declared. */
  readonly members: readonly string[];
}

/** The parts of a built model that belong to no table. */
export interface Outline {
  readonly runLength?: number;
  readonly warmup?: number;
  readonly initialization?: Logic;
  readonly termination?: Logic;
  /** Whether STOP appears anywhere. */
  readonly canStop: boolean;
  /** Where a fault of the run as a whole is shown. */
  readonly site: Site;
}

export interface ModelDefinition {
  readonly filename: string;
  readonly timeUnit: TimeUnit;
  readonly entityAttributes: number;
  readonly locationAttributes: number;
  readonly parameters: readonly ParameterDefinition[];
  readonly scenarios: readonly ScenarioDefinition[];
  /** The macros that list resources with AND or OR. */
  readonly resourceGroups: readonly ResourceGroup[];
  readonly files: readonly DeclaredFile[];
  readonly sites: readonly SourcePlace[];
  /** Fills the tables of a new simulation. `task` is for evaluating fields. */
  readonly build: (sim: Simulation, task: Task, parameters: readonly number[]) => Outline;
}

export interface DeclaredFile {
  readonly path: string;
  readonly mode: "read" | "write" | "library";
}
