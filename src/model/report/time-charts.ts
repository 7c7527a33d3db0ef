// Contents and variables over time, as one small chart each.

import { convertTime, type TimeUnit } from "../runtime/kernel/time.js";
import type { Series, Timeline } from "../runtime/results/timeline.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import { axisTicks, calendarTicks, startText } from "./axis.js";
import { numberText, plural } from "./format.js";
import { across, aside, type Content, disclosure, highest, html, type Markup, section } from "./markup.js";

const maxOpenCharts = 12;
const maxCharts = 48;
export const [plotWidth, plotHeight] = [1000, 200];

const kinds = [
  ["entities", "Entities in the system"],
  ["locations", "Contents of locations"],
  ["resources", "Resource units in use"],
  ["variables", "Variables"],
] as const;

export interface Curve {
  readonly name: string;
  readonly series: Series;
  readonly low: number;
  readonly high: number;
}

export function timeSection({ timeline, replications: [first] }: ScenarioResult, timeUnit: TimeUnit): Content {
  if (!timeline || !first || timeline.end === 0) return undefined;
  const uncounted = first.clock - first.measuredTime;
  const { start, end } = timeline;
  const ticks = start && calendarTicks(start, Math.round(1000 * convertTime(end, timeUnit, "sec")));
  const axis = start && ticks ? `from ${startText(start)}` : `with the clock in ${timeUnit}`;
  const draw = (curves: readonly Curve[]): Markup =>
    html`<div class="charts">${curves.map((curve) => timeChart(curve, timeline, uncounted, ticks))}</div>`;
  const note = [
    `Replication ${first.replication}, ${axis}. The line is the average of each step of `,
    `${numberText(timeline.step)} ${timeUnit}, and the band runs from its least value to its greatest.`,
    uncounted > 0 && " The shaded time at the start counts in no figure.",
  ];
  const groups = kinds.map(([kind, title]) => chartGroup(title, timeline[kind], draw));
  return groups.some(Boolean) && section("Over time", note, groups);
}

function chartGroup(title: string, table: Record<string, Series>, draw: (curves: readonly Curve[]) => Markup): Content {
  const curves = Object.entries(table)
    .map(([name, series]) => ({ name, series, low: Math.min(...series.minimum), high: Math.max(...series.maximum) }))
    .filter(({ low, high }) => high > low);
  if (curves.length === 0) return undefined;
  const swing = ({ series: { average } }: Curve): number => Math.max(...average) - Math.min(...average);
  const drawn = highest(curves, maxCharts, swing);
  const open = highest(drawn, maxOpenCharts, swing);
  const folded = drawn.filter((curve) => !open.includes(curve));
  const still = Object.keys(table).length - curves.length;
  const omitted = [
    curves.length > drawn.length && `The ${drawn.length} that vary most are drawn, of ${curves.length}. `,
    still > 0 && `Not drawn: ${still} that never changed.`,
  ].filter(Boolean);
  return html`
    <h3>${title}</h3>${draw(open)}
    ${folded.length > 0 && disclosure(plural(folded.length, "more chart"), draw(folded))}
    ${omitted.length > 0 && aside(omitted)}`;
}

/** The time up to `uncounted` is shaded. */
export function timeChart(
  { name, series, low, high }: Curve,
  { step, end }: Pick<Timeline, "step" | "end">,
  uncounted: number,
  ticks = axisTicks(0, end),
): Markup {
  const bottom = low > 0 && low < high / 2 ? 0 : low;
  const x = (index: number): number => Math.round(plotWidth * Math.min((index * step) / end, 1));
  const y = (value: number): number => Math.round((plotHeight * (high - value)) / (high - bottom)) || 0;
  /** Steps from left to right, or back. Equal neighbours make one stroke. */
  const stairs = (values: readonly number[], direction: 1 | -1): string => {
    const heights = values.map(y);
    const strokes = heights.map((height, index) =>
      height === heights[index + direction] ? "" : `V${height}H${x(direction > 0 ? index + 1 : index)}`,
    );
    return (direction > 0 ? strokes : strokes.reverse()).join("");
  };
  const start = (values: readonly number[]): string => `M0 ${y(values[0] as number)}`;
  const band = `${start(series.maximum)}${stairs(series.maximum, 1)}${stairs(series.minimum, -1)}Z`;
  return plotFrame({
    title: name,
    label: `${name} over time, between ${numberText(low)} and ${numberText(high)}`,
    scale: [numberText(high, 3), numberText(bottom, 3)],
    shapes: html`
      ${uncounted > 0 && html`<rect class="uncounted" width="${across(uncounted / end)}" height="100%"/>`}
      <path class="band" d="${band}"/>
      <path class="line" d="${start(series.average)}${stairs(series.average, 1)}"/>`,
    ticks,
  });
}

interface Plot {
  readonly title: string;
  readonly caption?: string;
  /** For those who cannot see it. */
  readonly label: string;
  readonly scale: readonly [top: string, bottom: string];
  /** Within `plotWidth` by `plotHeight`. */
  readonly shapes: Markup;
  readonly ticks: readonly Markup[];
}

export function plotFrame({ title, caption, label, scale: [top, bottom], shapes, ticks }: Plot): Markup {
  return html`
    <figure class="chart">
      <figcaption class="name" title="${title}">${title}${caption && html` <small>${caption}</small>`}</figcaption>
      <div class="scale" aria-hidden="true"><span>${top}</span><span>${bottom}</span></div>
      <svg class="plot" viewBox="0 0 ${plotWidth} ${plotHeight}" preserveAspectRatio="none" role="img" aria-label="${label}">
        ${shapes}
      </svg>
      <svg class="axis" aria-hidden="true">${ticks}</svg>
    </figure>`;
}
