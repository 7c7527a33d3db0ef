// What an optimisation found, in words and cells, for the terminal and the page.
import type { Assessment, Candidate, Optimization, VariedParameter } from "../../optimize/interface.js";
import type { Estimate } from "../../runtime/study/estimate.js";
import { levelText, marginText, meanText, numberText, plural, unobserved } from "../format.js";
import { backlogText } from "../run-length.js";

export const statusWords: Readonly<Record<Candidate["status"], string>> = {
  best: "best",
  tied: "cannot be told from the best",
  worse: "worse",
  infeasible: "breaks a constraint",
  failed: "failed",
};

export const pairingText =
  "Means over unequal runs can mislead: go by the differences, which are over the runs that both settings had.";

export function settingText({ parameters }: Pick<Assessment, "parameters">): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
}

export function estimateText(estimate: Estimate): string {
  return `${meanText(estimate, "number")} ${marginText(estimate, "number")}`.trimEnd();
}

export function rangeText({ name, low, high, step, count }: VariedParameter): string {
  if (count === 1) return `${name} at ${low}`;
  const spacing = step === null ? `, ${count} values` : step === 1 ? "" : ` in steps of ${step}`;
  return `${name} from ${low} to ${high}${spacing}`;
}

export function effortText({ method, candidates, replications, budget, isInterrupted }: Optimization): string {
  const tried = plural(candidates.length, "setting");
  const extent = method === "enumeration" ? `every allowed setting (${candidates.length})` : `${tried} in a search`;
  const spending = `${plural(replications, "replication")} of a budget of ${budget.toLocaleString("en-US")}`;
  return `Tried ${isInterrupted ? tried : extent}, with ${spending}.`;
}

/** Where the figures of the best come from. */
export function evidenceText({ best, confidence }: Optimization): string {
  const count = plural(best?.objective.count ?? 0, "replication");
  if (best?.backlog) {
    return `Not to be relied on: in ${count} the model was still growing when the run ended. Intervals are at ${levelText(confidence)}.`;
  }
  return best?.confirmationSeed === null
    ? `Not confirmed: these figures are from ${count} of the search, which flatter a winner.`
    : `Confirmed on ${count} with the fresh seed ${best?.confirmationSeed}. Intervals are at ${levelText(confidence)}.`;
}

export function constraintTexts({ constraints }: Assessment): string[] {
  return constraints.map(({ constraint, value, isMet, isClear }) => {
    const verdict = isClear ? (isMet ? "met" : "not met") : "too close to the limit to tell";
    return `${constraint} is ${verdict}, at ${estimateText(value)}.`;
  });
}

export function tiesText({ candidates }: Optimization): string {
  const ties = candidates.filter(({ status }) => status === "tied").length;
  return ties === 0
    ? "Every other setting that was tried is clearly worse, or is ruled out."
    : `${plural(ties, "other setting")} cannot be told from the best.`;
}

/** Those that involve figures, as they were written. */
export function constraintsOf({ candidates }: Optimization): string[] {
  const judged = candidates.find(({ constraints }) => constraints.length > 0);
  return judged?.constraints.map(({ constraint }) => constraint) ?? [];
}

/** A line for each constraint, which shows whether it is out of reach alone or only beside the others. */
function shortfallText(result: Optimization): string {
  const judged = result.candidates.filter(({ status }) => status !== "failed");
  const lines = constraintsOf(result).map((constraint, index) => {
    const figures = judged.flatMap(({ constraints }) => constraints[index] ?? []);
    const met = figures.filter(({ isMet }) => isMet).length;
    const means = figures
      .flatMap(({ value }) => (value.count > 0 ? value.mean : []))
      .sort((left, right) => left - right);
    const [least, most] = [means[0], means.at(-1)].map((mean) => (mean === undefined ? unobserved : numberText(mean)));
    const range = least === most ? `was ${least}` : `ran from ${least} to ${most}`;
    return `  ${constraint} is met by ${met || "none"} of ${plural(judged.length, "setting")}. Its left side ${range}.`;
  });
  return ["No setting that was tried meets the constraints.", ...lines].join("\n");
}

export function warningsOf(result: Optimization): string[] {
  const { best, candidates } = result;
  const failed = candidates.filter(({ status }) => status === "failed");
  const warnings = [
    !best && (failed.length === candidates.length ? "No setting could be judged." : shortfallText(result)),
    best?.constraints.some(({ isMet, isClear }) => isClear && !isMet) &&
      "On the fresh seed the best breaks a constraint. Tighten it a little, or raise the budget.",
    best?.warning !== undefined && `With the best setting: ${best.warning}`,
    best?.backlog && `With the best setting: ${backlogText(best.backlog)}`,
    failed[0] && `${plural(failed.length, "setting")} failed. With ${settingText(failed[0])}: ${failed[0].fault}`,
  ];
  return warnings.filter((warning) => typeof warning === "string");
}

function numbered(result: Optimization): string[] {
  return constraintsOf(result).map((_, index, all) => (all.length > 1 ? `Constraint ${index + 1}` : "Constraint"));
}

/** The headings, and then a row for each candidate. A terminal has no room for the constraints' own text as `limits`. */
export function candidateCells(
  result: Optimization,
  listed: readonly Candidate[],
  limits = numbered(result),
): string[][] {
  const signed = (estimate: Estimate | null): string =>
    estimate?.count ? `${estimate.mean > 0 ? "+" : ""}${estimateText(estimate)}` : unobserved;
  return [
    [...result.varied.map(({ name }) => name), "Objective", "Less the best", ...limits, "Runs"],
    ...listed.map(({ parameters, objective, difference, constraints }) => [
      ...Object.values(parameters).map(String),
      estimateText(objective),
      signed(difference),
      ...constraints.map(({ value }) => estimateText(value)),
      numberText(objective.count),
    ]),
  ];
}
