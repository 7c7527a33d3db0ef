// Whether the run was long enough: its warm-up, and how closely the figures of `until` are known.
import type { Precision } from "../run-length/until.js";
import {
  backlogIn,
  enoughReplications,
  type Headcount,
  headcountOf,
  judgeSettling,
  maxHeadcounts,
  type Settling,
  thirdsOf,
} from "../run-length/warmup.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import { isRounding, numberText, plural } from "./format.js";
import { type Content, highest, html, section } from "./markup.js";
import { timeChart } from "./time-charts.js";

/** Such as "entities.Part.exits is 52.1 ±0.98 (1.9%), within the goal of 2%." */
export function precisionText({ figure, goal, estimate, isMet }: Precision): string {
  const { mean, interval, count } = estimate;
  if (!interval) return `${figure} was observed in ${plural(count, "replication")}, too few for an interval.`;
  const margin = interval[1] - mean;
  if (isRounding(margin, mean)) {
    const verdict = isMet ? "so it counts as within" : "and a rarer value could still put it outside";
    return `${figure} was ${numberText(mean)} in all ${plural(count, "replication")}, ${verdict} the goal of ${goal}.`;
  }
  const share = goal.endsWith("%") && mean !== 0 ? ` (${numberText((100 * margin) / Math.abs(mean), 3)}%)` : "";
  const verdict = isMet ? "within" : "short of";
  return `${figure} is ${numberText(mean)} ±${numberText(margin, 3)}${share}, ${verdict} the goal of ${goal}.`;
}

/** With the scenario in front, if there are several. */
export function precisionLines(precision: readonly Precision[]): { text: string; isMet: boolean }[] {
  const isComparison = precision.some(({ scenario }) => scenario !== precision[0]?.scenario);
  return precision.map((item) => ({
    text: (isComparison ? `${item.scenario}: ` : "") + precisionText(item),
    isMet: item.isMet,
  }));
}

/** With the scenario in front, if there are several. */
export function growthWarnings(results: readonly ScenarioResult[]): string[] {
  return results.flatMap((result) => {
    const text = growthOverTime(result) ?? growthAtEnd(result);
    return text ? (results.length > 1 ? `${result.scenario}: ` : "") + text : [];
  });
}

export function backlogText({ atEnd, average, exits }: Headcount): string {
  const [inside, usual, left] = [atEnd, average, exits].map((count) => numberText(count, 3));
  return (
    `The model is still growing: it ended with ${inside} entities inside, against ${usual} on average, and ${left} had left. ` +
    "Its times count only those that left, and its averages depend on the length of the run."
  );
}

function growthAtEnd({ replications }: ScenarioResult): string | undefined {
  const backlog = backlogIn(replications.slice(0, maxHeadcounts).map(headcountOf));
  return backlog && backlogText(backlog);
}

function growthOverTime(result: ScenarioResult): string | undefined {
  const settling = judgeSettling(result.timeline?.byReplication ?? []);
  if (settling?.verdict !== "growing") return undefined;
  const [first, middle, last] = settling.thirds.map((mean) => numberText(mean, 3));
  const rises = Object.entries(result.timeline?.locations ?? {}).map(([name, { average }]) => {
    const [start = 0, , end = 0] = thirdsOf(average);
    return { name, rise: end - start };
  });
  const [fullest] = highest(rises, 1, ({ rise }) => rise).filter(({ rise }) => rise > 0);
  return (
    `The model is still growing: it held ${first}, ${middle} and ${last} entities in the three thirds of the run` +
    `${fullest ? `, and they gather most at ${fullest.name}` : ""}. Its averages depend on the length of the run.`
  );
}

export function warmupSection({ timeline, summary }: ScenarioResult, timeUnit: string): Content {
  const settling = judgeSettling(timeline?.byReplication ?? []);
  if (!settling) return undefined;
  const { means, step, replications, verdict, warmup } = settling;
  const series = { average: [...means], minimum: [...means], maximum: [...means] };
  const curve = { name: "Entities in the system", series, low: Math.min(...means), high: Math.max(...means) };
  const shaded = verdict === "settles" ? warmup : 0;
  const averaged = replications > 1 ? `, averaged over ${plural(replications, "replication")}` : "";
  const note = [
    `By the rule MSER-5, on the number of entities in the system${averaged}. `,
    replications < enoughReplications && "With fewer than five replications it is only a hint. ",
    "A system that does start empty, such as a shop in the morning, needs no warm-up.",
  ];
  const advice = adviceOn(settling, summary.clock.mean - summary.measuredTime.mean, timeUnit);
  const chart = timeChart(curve, { step, end: step * means.length }, shaded);
  return section("Warm-up", note, html`<div class="panels"><p class="panel advice">${advice}</p>${chart}</div>`);
}

function adviceOn({ verdict, warmup }: Settling, uncounted: number, timeUnit: string): Content {
  if (verdict === "growing") {
    const causes = "either work comes in faster than it can be done, or the run is much too short";
    return html`<b>Still growing.</b> No warm-up can be suggested: ${causes}.`;
  }
  if (verdict === "unclear") {
    const remedy = "Run for longer, or with more replications, to find a warm-up.";
    return html`<b>Not settled in the first half of the run.</b> ${remedy}`;
  }
  if (warmup === 0) {
    return html`<b>No warm-up is called for.</b> The start does not stand out from the rest of the run.`;
  }
  const counted = uncounted > 0 ? `from ${numberText(uncounted)} ${timeUnit} on` : "from the start";
  const present =
    uncounted >= warmup ? `The figures count ${counted}, which is enough.` : `The figures now count ${counted}.`;
  return html`<b>Suggested warm-up: ${numberText(warmup)} ${timeUnit}</b>, shaded in the chart. ${present}`;
}
