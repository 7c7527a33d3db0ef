// An optimisation as it was asked for.
import { quote } from "../../source/wording.js";
import { checkNames, evaluateOnParameters, needsFigures, type Reading, readFormulas } from "../formula/evaluate.js";
import { type Formula, type Inequality, parseFormula, parseInequality } from "../formula/parse.js";
import { allows, excessOf } from "../formula/relations.js";
import { type Headcount, headcountOf } from "../run-length/warmup.js";
import { foldName } from "../runtime/kernel/names.js";
import type { ModelDefinition } from "../runtime/run/definition.js";
import { SettingError } from "../runtime/run/errors.js";
import type { ReplicationResult } from "../runtime/run/replication.js";
import { defaultConfidence } from "../runtime/study/estimate.js";
import { checkConfidence, wholeOption } from "../runtime/study/option-values.js";
import { planRun, type RunPlan, type Variants } from "../runtime/study/settings.js";
import { type Dimension, parseDimension } from "./dimension.js";
import type { OptimizeOptions } from "./interface.js";

/** The number of a value on each dimension. */
export type Point = readonly number[];

export interface Trial {
  readonly point: Point;
  readonly seed: number;
  readonly replication: number;
}

/** The values are the objective, and then both sides of each constraint. */
export type Observation =
  (Reading & { readonly warning: string | undefined; readonly headcount: Headcount }) | { readonly fault: string };

export interface Constraint extends Inequality {
  readonly text: string;
  readonly involvesFigures: boolean;
}

const maxDimensions = 50;
const [minBudget, maxBudget] = [10, 1_000_000];
const budgetPerDimension = 1000;

export class Question {
  readonly dimensions: readonly Dimension[];
  readonly goal: "minimize" | "maximize";
  readonly objective: string;
  /** Those that take a run to judge. */
  readonly constraints: readonly Constraint[];
  readonly budget: number;
  readonly confidence: number;
  /** Of the model before anything is varied. */
  readonly plan: RunPlan;
  /** Throws a `CompileError` for a candidate that does not compile. */
  readonly planFor: (point: Point, seed: number) => RunPlan;
  /** The constraints on parameters alone. */
  readonly #rules: readonly Constraint[];
  readonly #formulas: readonly Formula[];

  constructor(baseline: ModelDefinition, variants: Variants, options: OptimizeOptions) {
    const { minimize, maximize, confidence, set = {} } = options;
    const objective = minimize ?? maximize;
    if (objective === undefined || (minimize !== undefined && maximize !== undefined)) {
      throw new SettingError("invalid-option", "Give one formula, either to minimize or to maximize.");
    }
    checkConfidence(confidence);
    this.dimensions = textsOf(options.vary, "vary").map((text) => parseDimension(text, baseline.parameters));
    checkDimensions(this.dimensions, Object.keys(set));
    this.goal = minimize === undefined ? "maximize" : "minimize";
    this.objective = objective;
    this.budget = wholeOption(
      "budget",
      options.budget ?? budgetPerDimension * (this.dimensions.length + 1),
      minBudget,
      maxBudget,
    );
    this.confidence = confidence ?? defaultConfidence;
    this.plan = planRun(baseline, options, variants);
    this.planFor = (point, seed) =>
      planRun(baseline, { ...options, seed, set: { ...set, ...this.parametersAt(point) } }, variants);

    const parameters = this.#textsAt(this.dimensions.map(() => 0));
    const formula = parseFormula(objective, "the objective");
    const { measures } = this.plan.definition;
    checkNames(formula, parameters, measures);
    const all = textsOf(options.subjectTo, "subjectTo").map((text) => parseConstraint(text, parameters, measures));
    this.constraints = all.filter(({ involvesFigures }) => involvesFigures);
    this.#rules = all.filter(({ involvesFigures }) => !involvesFigures);
    this.#formulas = [formula, ...this.constraints.flatMap(({ left, right }) => [left, right])];
  }

  parametersAt(point: Point): Record<string, number> {
    return Object.fromEntries(
      this.dimensions.map((dimension, index) => [dimension.name, dimension.valueAt(point[index] as number)]),
    );
  }

  /** How far a point is from meeting the constraints on parameters alone; 0 if it does. */
  misfit(point: Point): number {
    if (this.#rules.length === 0) return 0;
    const texts = this.#textsAt(point);
    return this.#rules.reduce((sum, { left, relation, right }) => {
      const excess = excessOf(evaluateOnParameters(left, texts), relation, evaluateOnParameters(right, texts));
      return allows(relation, excess) ? sum : sum + 1 + (Number.isNaN(excess) ? Infinity : excess);
    }, 0);
  }

  /** What one replication of a candidate with these parameters has shown. */
  observe(parameters: RunPlan["parameters"], result: ReplicationResult): Observation {
    const reading = readFormulas(this.#formulas, parameters, result);
    return { ...reading, warning: result.warnings[0]?.message, headcount: headcountOf(result) };
  }

  #textsAt(point: Point): Record<string, string> {
    const varied = Object.entries(this.parametersAt(point)).map(([name, value]) => [name, String(value)]);
    return { ...this.plan.parameters, ...Object.fromEntries(varied) };
  }
}

function textsOf(option: unknown, name: string): string[] {
  const texts: unknown[] = [option ?? []].flat();
  if (texts.every((text) => typeof text === "string")) return texts;
  throw new SettingError("invalid-option", `${name} must be a string, or a list of them.`);
}

function parseConstraint(text: string, parameters: RunPlan["parameters"], measures?: readonly string[]): Constraint {
  const { left, relation, right } = parseInequality(text, "the constraint");
  for (const side of [left, right]) checkNames(side, parameters, measures);
  const involvesFigures = needsFigures(left, parameters) || needsFigures(right, parameters);
  if (relation !== "=" || !involvesFigures) return { text, left, relation, right, involvesFigures };
  const reason = "a figure varies by chance, so bound it with `<=` or `>=`";
  throw new SettingError("invalid-option", `Cannot require ${quote(text)}: ${reason}.`);
}

function checkDimensions(dimensions: readonly Dimension[], fixed: readonly string[]): void {
  if (dimensions.length === 0 || dimensions.length > maxDimensions) {
    throw new SettingError("invalid-option", `Name from 1 to ${maxDimensions} parameters to vary.`);
  }
  for (const [index, { name }] of dimensions.entries()) {
    if (dimensions.findIndex((dimension) => dimension.name === name) < index) {
      throw new SettingError("invalid-option", `${name} is varied twice.`);
    }
    if (fixed.some((other) => foldName(other) === foldName(name))) {
      throw new SettingError("invalid-option", `${name} is both set and varied.`);
    }
  }
}
