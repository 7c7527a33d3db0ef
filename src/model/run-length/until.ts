// Adds replications until some figures are known closely enough. The rule looks at them one by one and in order, so
// where it stops does not depend on who ran them.
import { quote } from "../../source/wording.js";
import { checkNames, checkPresence, type Reading, readFormulas } from "../formula/evaluate.js";
import { type Formula, parseFormula } from "../formula/parse.js";
import { maxReplications } from "../runtime/kernel/limits.js";
import { SettingError } from "../runtime/run/errors.js";
import type { ReplicationResult } from "../runtime/run/replication.js";
import { criticalValue, defaultConfidence, type Estimate, Estimator } from "../runtime/study/estimate.js";
import { numeralValue, wholeOption } from "../runtime/study/option-values.js";
import type { RunPlan } from "../runtime/study/settings.js";

export interface UntilOptions {
  /**
   * Adds replications until half the width of a figure's interval is at most an amount, or a percentage of its mean:
   * "entities.Customer.averageTimeInSystem=2%". `replications` is then the least number, 10 by default.
   */
  readonly until?: string | readonly string[] | undefined;
  /** Where `until` gives up; 10,000 by default. */
  readonly maxReplications?: number | undefined;
}

/** How closely one figure of one scenario is known in the end. */
export interface Precision {
  scenario: string;
  figure: string;
  /** The half-width that was asked for, as it was written. */
  goal: string;
  estimate: Estimate;
  isMet: boolean;
}

export interface UntilResult {
  /** With the option `until`. */
  precision?: Precision[];
}

interface Goal {
  readonly figure: string;
  readonly formula: Formula;
  readonly text: string;
  readonly amount: number;
  readonly isRelative: boolean;
}

const defaultMinimum = 10;
const defaultMaximum = 10_000;
/** By the rule of three, a value that so many replications have not shown has a chance of under 1%, at 95%. */
const leastWithoutSpread = 300;

/** An estimator that is not taken in by a figure which nearly always has one value, as that of a rare event does. */
class WaryEstimator extends Estimator {
  #low = { value: Infinity, count: 0 };
  #high = { value: -Infinity, count: 0 };

  override add(value: number): void {
    super.add(value);
    if (value < this.#low.value) this.#low = { value, count: 0 };
    if (value > this.#high.value) this.#high = { value, count: 0 };
    if (value === this.#low.value) this.#low.count++;
    if (value === this.#high.value) this.#high.count++;
  }

  /**
   * The deviation that a goal is tested with. Chow and Robbins (1965) add 1/n to the variance, so that a run of equal
   * values cannot end the sampling. Here the 1 is the square of the range, once there is one, so that the figure's unit
   * does not matter. Values that seldom repeat need no such term.
   */
  get waryDeviation(): number {
    const { count, mean, deviation } = this;
    const range = this.#high.value - this.#low.value;
    if (range <= 1e-10 * Math.abs(mean)) return count < leastWithoutSpread ? Infinity : Math.sqrt(1 / count);
    const isLumped = 2 * Math.max(this.#low.count, this.#high.count) > count;
    return isLumped ? Math.sqrt(deviation * deviation + (range * range) / count) : deviation;
  }
}

type Options = UntilOptions & { readonly replications?: number | undefined; readonly confidence?: number | undefined };

export class StoppingRule {
  /** The number of replications to plan for. */
  readonly maximum: number;
  readonly #minimum: number;
  readonly #goals: readonly Goal[];
  readonly #confidence: number;
  /** For each scenario, an estimator for each goal. */
  #scenarios: { readonly plan: RunPlan; readonly estimators: readonly WaryEstimator[] }[] = [];
  readonly #firstReadings: Reading[] = [];
  #count = 0;

  /** Undefined if the options ask for none. */
  static of(options: Options): StoppingRule | undefined {
    if (options.until !== undefined) return new StoppingRule(options);
    if (options.maxReplications === undefined) return undefined;
    throw new SettingError("invalid-option", "A cap on the replications is for use with until.");
  }

  private constructor({ until, replications, maxReplications: cap, confidence }: Options) {
    const texts: readonly unknown[] = [until].flat();
    if (texts.length === 0 || !texts.every((text) => typeof text === "string")) {
      throw new SettingError("invalid-option", "until must be a string, or a list of them.");
    }
    this.#goals = texts.map(parseGoal);
    this.#confidence = confidence ?? defaultConfidence;
    const least =
      replications === undefined ? undefined : wholeOption("replications", replications, 2, maxReplications);
    this.maximum = wholeOption(
      "maxReplications",
      cap ?? Math.max(defaultMaximum, least ?? 0),
      least ?? 2,
      maxReplications,
    );
    this.#minimum = least ?? Math.min(defaultMinimum, this.maximum);
  }

  /** Comes before the first replication. */
  watch(plans: readonly RunPlan[]): void {
    for (const { parameters, definition } of plans)
      for (const { formula } of this.#goals) checkNames(formula, parameters, definition.measures);
    this.#scenarios = plans.map((plan) => ({ plan, estimators: this.#goals.map(() => new WaryEstimator()) }));
  }

  /** Takes the next replication of every scenario, and returns whether there are now enough. */
  add(results: readonly ReplicationResult[]): boolean {
    const formulas = this.#goals.map(({ formula }) => formula);
    this.#count++;
    for (const [index, { plan, estimators }] of this.#scenarios.entries()) {
      const reading = readFormulas(formulas, plan.parameters, results[index] as ReplicationResult);
      for (const [goal, value] of reading.values.entries()) estimators[goal]?.add(value);
      if (this.#count <= this.#minimum) this.#firstReadings.push(reading);
    }
    if (this.#count === this.#minimum) checkPresence(this.#firstReadings);
    return this.#scenarios.every(({ estimators }) =>
      estimators.every((estimator, goal) => this.#isMet(this.#goals[goal] as Goal, estimator)),
    );
  }

  get precision(): Precision[] {
    return this.#scenarios.flatMap(({ plan: { scenario }, estimators }) =>
      estimators.map((estimator, index) => {
        const goal = this.#goals[index] as Goal;
        const estimate = estimator.estimate(this.#confidence);
        return { scenario, figure: goal.figure, goal: goal.text, estimate, isMet: this.#isMet(goal, estimator) };
      }),
    );
  }

  #isMet({ amount, isRelative }: Goal, estimator: WaryEstimator): boolean {
    const { count, mean, waryDeviation: deviation } = estimator;
    if (count < this.#minimum) return false;
    const widest = isRelative ? (amount / 100) * Math.abs(mean) : amount;
    const fits = (freedom: number): boolean =>
      (criticalValue(freedom, this.#confidence) * deviation) / Math.sqrt(count) <= widest;
    // A critical value takes time in proportion to its freedom. The first is the lowest of all, and is found only once.
    return fits(this.maximum - 1) && fits(count - 1);
  }
}

function parseGoal(whole: string): Goal {
  const equals = whole.lastIndexOf("=");
  const [figure, text] = [whole.slice(0, equals).trim(), whole.slice(equals + 1).trim()];
  const amount = numeralValue(text.replace(/\s*%$/, "")) ?? 0;
  if (equals < 1 || amount <= 0) {
    const form = "a figure and a half-width above 0, as in `entities.Part.exits=2%` or `entities.Part.exits=5`";
    throw new SettingError("invalid-option", `until takes ${form}, not ${quote(whole)}.`);
  }
  return { figure, formula: parseFormula(figure, "the figure"), text, amount, isRelative: text.endsWith("%") };
}
