// How times in the system, and logged times, are spread.
import type { Bin } from "../runtime/kernel/histogram.js";
import type { Histograms } from "../runtime/results/timeline.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import { axisTicks, roundGap } from "./axis.js";
import { numberText, plural } from "./format.js";
import { across, aside, type Content, highest, html, type Markup, section } from "./markup.js";

const maxCharts = 24;
const wantedBars = 30;
/** The share that the scale covers. The last bar takes in the rest. */
const shownShare = 0.995;

const kinds = [
  ["entities", "Time in the system"],
  ["logs", "Logs"],
] as const;

export function histogramSection({ timeline, summary, replications }: ScenarioResult, timeUnit: string): Content {
  const recorded = (timeline?.byReplication ?? []).map(({ histograms }) => histograms);
  const groups = kinds.map(([kind, title]) => {
    const pooled = [...pool(recorded, kind)];
    const charts = highest(pooled, maxCharts, ([, bins]) => totalOf(bins)).map(([name, bins]) => {
      const percentiles =
        kind === "logs" ? summary.logs[name]?.percentiles : summary.entities[name]?.timeInSystemPercentiles;
      return percentiles && chart(name, bins, percentiles.p50.mean, percentiles.p95.mean);
    });
    const cut = charts.length < pooled.length && `The ${charts.length} with most observations, of ${pooled.length}.`;
    return charts.length > 0 && html`<h3>${title}</h3><div class="charts">${charts}</div>${aside(cut)}`;
  });
  const origin =
    recorded.length > 1
      ? `the first ${plural(recorded.length, "replication")} together`
      : `replication ${replications[0]?.replication}`;
  const note = [
    `From ${origin}, with times in ${timeUnit}. `,
    "The last bar takes in all beyond it. The lines mark the median and the 95th percentile as the tables give them",
    recorded.length > 1 ? ": each is a mean over all the replications." : ".",
  ];
  return groups.some(Boolean) && section("Histograms", note, groups);
}

/** The bins of all replications, in rising order, for each name that has any. */
function pool(recorded: readonly Histograms[], kind: keyof Histograms): Map<string, Bin[]> {
  const pooled = new Map<string, Bin[]>();
  for (const [name, bins] of recorded.flatMap((histograms) => Object.entries(histograms[kind]))) {
    if (bins.length > 0) pooled.set(name, [...(pooled.get(name) ?? []), ...bins]);
  }
  for (const bins of pooled.values()) bins.sort((left, right) => left.value - right.value);
  return pooled;
}

function totalOf(bins: readonly Bin[]): number {
  return bins.reduce((sum, { count }) => sum + count, 0);
}

function quantile(bins: readonly Bin[], share: number): number {
  let left = share * totalOf(bins);
  const holding = bins.find(({ count }) => {
    left -= count;
    return left <= 0;
  });
  return holding?.value ?? 0;
}

function chart(name: string, bins: readonly Bin[], median: number, tail: number): Markup {
  const [least, most] = [quantile(bins, 0), quantile(bins, shownShare)];
  // Bars much narrower than the bins would show the bins' edges, and not the model.
  const wanted = Math.max((most - least) / wantedBars, Math.max(-least, most) / 50) || 1;
  const width = roundGap(wanted);
  const barOf = (value: number): number => Math.floor(value / width + 1e-9);
  const first = least >= 0 && least <= most / 2 ? 0 : barOf(least);
  const counts = Array.from({ length: Math.max(barOf(most) - first + 1, 8) || 8 }, () => 0);
  for (const { value, count } of bins) (counts[Math.min(barOf(value) - first, counts.length - 1)] as number) += count;

  const [total, tallest] = [totalOf(bins), Math.max(...counts)];
  const [low, high] = [first * width, (first + counts.length) * width];
  const percent = (count: number): string => `${numberText((100 * count) / total, 3)}%`;
  const bars = counts.map((count, index) => {
    const from = low + index * width;
    const label = `${numberText(from)} ${index + 1 < counts.length ? `to ${numberText(from + width)}` : "or more"}`;
    const sides = html`x="${across(index / counts.length)}" width="${across(0.9 / counts.length)}"`;
    const ends = html`y="${across(1 - count / tallest)}" height="${across(count / tallest)}"`;
    return count > 0 && html`<rect class="column" ${sides} ${ends}><title>${label}: ${percent(count)}</title></rect>`;
  });
  const marks = [median, tail].map((value) => across((value - low) / (high - low)));
  const summary = `median ${numberText(median)}, 95% within ${numberText(tail)}`;
  return html`
    <figure class="chart">
      <figcaption class="name" title="${name}">${name} <small>${summary}</small></figcaption>
      <div class="scale" aria-hidden="true"><span>${percent(tallest)}</span><span>0</span></div>
      <svg class="plot" role="img" aria-label="Histogram of ${name}: ${summary}">
        ${bars}${marks.map((at) => html`<line class="mark" x1="${at}" x2="${at}" y2="100%"/>`)}
      </svg>
      <svg class="axis" aria-hidden="true">${axisTicks(low, high)}</svg>
    </figure>`;
}
