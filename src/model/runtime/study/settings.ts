// Turns the options of `run` into a model definition and plain settings.
import { defaultLimits, maxReplications } from "../kernel/limits.js";
import { foldName } from "../kernel/names.js";
import type { ReplicationSettings } from "../kernel/settings.js";
import type { ModelDefinition, ScenarioDefinition } from "../run/definition.js";
import { SettingError } from "../run/errors.js";
import { findByName, numeralValue, rangeViolation, readTime, unknownNameError, wholeOption } from "./option-values.js";
import type { CompareOptions, RunOptions } from "./options.js";

/** The text of parameters, by their declared names. */
export type ParameterTexts = ReadonlyMap<string, string>;

/** Supplies the model as compiled with other text for parameters whose slots cannot take it. */
export type Variants = (texts: ParameterTexts) => ModelDefinition;

export interface RunPlan {
  readonly definition: ModelDefinition;
  readonly scenario: string;
  /** The text of every parameter. */
  readonly parameters: Record<string, string>;
  readonly replications: number;
  readonly firstReplication: number;
  readonly settings: Omit<ReplicationSettings, "replication">;
}

/** What the model as it is written is called, unless it has a scenario of this name. */
export const baselineName = "Baseline";

export function planRun(baseline: ModelDefinition, options: RunOptions, variants?: Variants): RunPlan {
  const scenario = chosenScenario(baseline, options.scenario);
  const texts = chosenTexts(baseline, scenario, options);
  const compiledWith = (some: ParameterTexts) => (some.size === 0 ? baseline : (variants ?? refuseVariant)(some));
  let definition = compiledWith(textsBeyondSlots(baseline, texts));
  // One parameter can take another's slot away, as when it gives a `for` its first pass.
  if (textsBeyondSlots(definition, texts).size > 0) definition = compiledWith(texts);
  const parameters = Object.fromEntries(baseline.parameters.map(({ name, text }) => [name, texts.get(name) ?? text]));
  const slots = definition.parameters.map(({ name, text }) => numeralValue(texts.get(name) ?? text) ?? 0);
  return planWith({ definition, scenario: scenario.name, parameters }, slots, options);
}

/** `planRun` for a model that has no parameter and no scenario. */
export function planAsWritten(definition: ModelDefinition, options: RunOptions): RunPlan {
  const { scenario = baselineName, set = {} } = options;
  if (!isBaseline(scenario)) throw unknownNameError("scenario", scenario, "none");
  for (const name of Object.keys(set)) throw unknownNameError("parameter", name, "none");
  return planWith({ definition, scenario: baselineName, parameters: {} }, [], options);
}

function planWith(
  choice: Pick<RunPlan, "definition" | "scenario" | "parameters">,
  slots: number[],
  options: RunOptions,
): RunPlan {
  const limit = (name: keyof typeof defaultLimits): number =>
    options[name] === Infinity ? Infinity : wholeOption(name, options[name] ?? defaultLimits[name], 1);
  return {
    ...choice,
    replications: wholeOption("replications", options.replications ?? 1, 1, maxReplications),
    firstReplication: wholeOption("firstReplication", options.firstReplication ?? 1, 1, maxReplications),
    settings: {
      seed: wholeOption("seed", options.seed ?? 1, 0),
      parameters: slots,
      runLength: options.runLength === undefined ? undefined : runLengthOption(options.runLength, choice.definition),
      scenario: choice.scenario,
      kept: new Map(),
      limits: { maxEntities: limit("maxEntities"), maxSteps: limit("maxSteps"), maxEvents: limit("maxEvents") },
    },
  };
}

export function refuseComparison(): never {
  throw new SettingError("unknown-scenario", "The model has no scenario to compare it with.");
}

export function planComparison(baseline: ModelDefinition, options: CompareOptions, variants?: Variants): RunPlan[] {
  const others = baseline.scenarios.map(({ name }) => name).filter((name) => !isBaseline(name));
  const names = options.scenarios ?? [baselineName, ...others];
  if (options.scenarios === undefined && others.length === 0) refuseComparison();
  if (!Array.isArray(names) || names.length < 2) {
    throw new SettingError("invalid-option", "A comparison takes a list of two or more scenarios.");
  }
  const plans = names.map((scenario) => planRun(baseline, { ...options, scenario }, variants));
  for (const [index, { scenario, definition }] of plans.entries()) {
    if (plans.findIndex((plan) => plan.scenario === scenario) < index) {
      throw new SettingError("invalid-option", `The scenario ${scenario} is named twice.`);
    }
    if (definition.timeUnit !== plans[0]?.definition.timeUnit) {
      throw new SettingError("unlike-scenarios", `${scenario} has another time unit, so it cannot be compared.`);
    }
  }
  return plans;
}

export function textsBeyondSlots({ parameters }: Pick<ModelDefinition, "parameters">, texts: ParameterTexts) {
  const beyond = new Map<string, string>();
  for (const { name, slot, text: compiled } of parameters) {
    const text = texts.get(name) ?? compiled;
    const fits = numeralValue(text) !== undefined && (slot === "any" || (slot === "unsigned" && text[0] !== "-"));
    if (text !== compiled && !fits) beyond.set(name, text);
  }
  return beyond as ParameterTexts;
}

export function refuseVariant(texts: ParameterTexts): never {
  const names = [...texts.keys()].join(", ");
  throw new SettingError(
    "needs-compiler",
    `This value of ${names} has to be compiled: use compileModel, or a scenario.`,
  );
}

export function isBaseline(name: string): boolean {
  return foldName(String(name)) === foldName(baselineName);
}

function chosenScenario({ scenarios }: ModelDefinition, name: string | undefined): ScenarioDefinition {
  const isAsWritten = name === undefined || (isBaseline(name) && !scenarios.some((other) => isBaseline(other.name)));
  return isAsWritten ? { name: baselineName, texts: [] } : findByName(scenarios, name, "scenario");
}

function chosenTexts(
  { parameters }: ModelDefinition,
  scenario: ScenarioDefinition,
  { set = {} }: RunOptions,
): ParameterTexts {
  const texts = new Map(scenario.texts);
  for (const [name, value] of Object.entries(set)) {
    const parameter = findByName(parameters, name, "parameter");
    if (typeof value !== "string" && !Number.isFinite(value)) {
      throw new SettingError("invalid-option", `${parameter.name} must be set to a finite number or to text.`);
    }
    const text = String(value).trim();
    const violation = rangeViolation(parameter, text);
    if (violation) throw new SettingError("parameter-out-of-range", violation);
    texts.set(parameter.name, text);
  }
  return texts;
}

function runLengthOption(option: number | string, { timeUnit }: ModelDefinition): number {
  const time = readTime(option, timeUnit);
  if (time !== undefined) return time;
  throw new SettingError(
    "invalid-option",
    `The run length must be a time such as 480 or "8 hr" (sec, min, hr, day, wk), not \`${option}\`.`,
  );
}
