import type { DeclaredFile, ModelDefinition } from "../run/definition.js";
import { SettingError } from "../run/errors.js";
import { type CompareOptions, checkOptions, type RunOptions } from "./options.js";
import type { Comparison, RunResult } from "./results.js";
import {
  planAsWritten,
  type planRun,
  refuseComparison,
  refuseVariant,
  textsBeyondSlots,
  type Variants,
} from "./settings.js";
import { type Keeping, Study } from "./study.js";

export interface RunnableModel {
  /** The files that the model declares. It touches no others. */
  readonly files: readonly DeclaredFile[];
  /** Runs to the end, synchronously. Throws a `SettingError` for a bad option, a `SimulationError` for a fault. */
  run(options?: RunOptions): RunResult;
  /** Runs several scenarios on the same random numbers, and sets each against the first. Throws as `run` does. */
  compare(options?: CompareOptions): Comparison;
}

/** The parts of a study that a precompiled model carries only if it has a use for them. */
export interface Extras extends Keeping {
  /** For parameters or scenarios. */
  readonly plan?: typeof planRun;
  /** Without it, parameters can be set only to what their slots take. */
  readonly variants?: Variants;
  /** For scenarios. */
  readonly compare?: (baseline: ModelDefinition, options: CompareOptions, extras: Extras) => Comparison;
}

export function createModel(baseline: ModelDefinition, extras: Extras = {}): RunnableModel {
  const { plan = planAsWritten, compare = refuseComparison, variants } = extras;
  return {
    files: baseline.files,
    run(options = {}) {
      if ("onEvent" in Object(options)) throw new SettingError("needs-compiler", "onEvent needs compileModel.");
      checkOptions(options, "run", { scenario: undefined });
      const study = new Study([plan(baseline, options, variants)], options, extras);
      return study.runAll(options).toRunResult(options.writeFile);
    },
    compare: (options = {}) => compare(baseline, options, extras),
  };
}

/** Stands in for the compiler: picks, from definitions compiled beforehand, the first whose slots take the texts. */
export function precompiledVariants(baseline: ModelDefinition, definitions: readonly ModelDefinition[]): Variants {
  return (texts) => {
    const whole = new Map(baseline.parameters.map(({ name, text }) => [name, texts.get(name) ?? text]));
    return definitions.find((definition) => textsBeyondSlots(definition, whole).size === 0) ?? refuseVariant(texts);
  };
}
