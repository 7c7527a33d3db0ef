// The figures by period, as charts with bands and as a table.
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { PeriodGrid } from "../runtime/results/figures.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import type { FigureSummary } from "../runtime/study/summary.js";
import { axisTicks, calendarTicks } from "./axis.js";
import { marginText, meanText, plural, valueText } from "./format.js";
import { type KeyFigure, lookUp } from "./key-figures.js";
import { aside, type Content, disclosure, highest, html, type Markup, scrollingTable, section } from "./markup.js";
import { calendarOf, extremesOf, gridText, logAverages, millisecondsOf, periodName } from "./periods.js";
import { type Columns, share } from "./tables/layout.js";
import { columnsOf } from "./tables.js";
import { plotFrame, plotHeight, plotWidth } from "./time-charts.js";

const maxOpenRows = 3;
const maxRows = 24;
const maxComparedLogs = 6;
const maxTableLogs = 6;
const maxTableRows = 400;
/** Beyond this, neighbours are drawn as one. */
const maxSteps = 400;

/** Each table, the figure of the whole run by which its rows are ranked, and what is drawn for each row. */
const groups: readonly (readonly [table: string, title: string, rank: string, charts: Columns])[] = [
  ["logs", "Logs", "count", { average: "average", count: "count", maximum: "maximum" }],
  ["resources", "Resources", "utilization", { averageOnDuty: "units on duty", utilization: share("utilization") }],
  [
    "locations",
    "Locations",
    "averageContents",
    { entries: "entries", averageContents: "average contents", maximumContents: "maximum contents" },
  ],
  ["entities", "Entities", "exits", { exits: "exits" }],
];

/** A stretch of a chart, with the mean and the ends of its band. */
type Step = Readonly<Record<"from" | "to" | "mean" | "low" | "high", number>>;

export function periodSection({ summary, replications }: ScenarioResult, timeUnit: TimeUnit, level: string): Content {
  const { periodGrid: grid, periods = [] } = summary;
  if (!grid) return undefined;
  const charts = groups.map(([table, title, rank, columns]) => {
    const all = Object.keys(summary[table as "logs"]);
    const score = (element: string): number => lookUp(summary, { table, element, key: rank })?.mean ?? 0;
    const drawn = highest(all, maxRows, score);
    const open = highest(drawn, maxOpenRows, score);
    const folded = drawn.filter((element) => !open.includes(element));
    const draw = (elements: readonly string[]): Markup => {
      const figures = elements.flatMap((element) =>
        columnsOf(columns).map(({ key, heading: label, scale }) => ({ table, element, key, label, scale })),
      );
      return html`<div class="charts">${figures.map((figure) => periodChart(summary, figure, timeUnit))}</div>`;
    };
    return [
      all.length > 0 && html`<h3>${title}</h3>${draw(open)}`,
      folded.length > 0 && disclosure(`${folded.length} more`, draw(folded)),
      drawn.length < all.length && aside(`The ${drawn.length} busiest are drawn, of ${all.length}.`),
    ];
  });
  const isUneven = periods.some(({ from }) => from.count < replications.length);
  const note = [
    `${gridText(grid, periods.length, timeUnit)}. `,
    grid.repeat !== undefined && "Counts are totals over the pooled spans. ",
    replications.length > 1 && `The line is the mean over the replications, and the band its ${level} interval. `,
    isUneven && "Some periods were reached in only a part of the replications. ",
    periods.length > maxSteps && `Each step stands for ${Math.ceil(periods.length / maxSteps)} periods. `,
    "A gap is where there was nothing to average.",
  ];
  return section("By period", note, [charts, logTable(summary, grid, timeUnit)]);
}

/** The average of each log, with a chart for each scenario. */
export function comparedPeriods(scenarios: readonly ScenarioResult[], timeUnit: TimeUnit, level: string): Content {
  const own = scenarios.filter(({ summary }) => summary.periodGrid);
  const summaries = own.map(({ summary }) => summary);
  const charts = logAverages(summaries, maxComparedLogs).shown.map((figure) => {
    const range = rangeOf(summaries.flatMap((summary) => stepsOf(summary, figure)));
    const each = own.map(({ scenario, summary }) => periodChart(summary, figure, timeUnit, { title: scenario, range }));
    return html`<h3>${figure.element} <small>${figure.label}</small></h3><div class="charts">${each}</div>`;
  });
  const note = `The scenarios share a scale. A band is the ${level} interval of the mean.`;
  return charts.length > 0 && section("By period", note, charts);
}

function stepsOf({ periods = [] }: FigureSummary, figure: KeyFigure): Step[] {
  const size = Math.ceil(periods.length / maxSteps);
  const steps: Step[] = [];
  for (let index = 0; index < periods.length; index += size) {
    const run = periods.slice(index, index + size);
    const estimates = run.flatMap((period) => {
      const estimate = lookUp(period, figure);
      if (!estimate && figure.key === "count") return { mean: 0, interval: null };
      return estimate?.count && Number.isFinite(estimate.mean) ? estimate : [];
    });
    if (estimates.length === 0) continue;
    const mean = estimates.reduce((sum, it) => sum + it.mean, 0) / estimates.length;
    const ends = estimates.flatMap((it) => it.interval ?? it.mean);
    // Only a log can be negative, so the band of any other figure stops at 0.
    const floor = figure.table === "logs" && figure.key !== "count" ? -Infinity : 0;
    const [from, to] = [run[0]?.from.mean ?? 0, run.at(-1)?.to.mean ?? 0];
    steps.push({ from, to, mean, low: Math.max(Math.min(...ends), floor), high: Math.max(...ends) });
  }
  return steps;
}

function rangeOf(steps: readonly Step[]): readonly [bottom: number, top: number] {
  const [low, high] = [Math.min(...steps.map((it) => it.low)), Math.max(...steps.map((it) => it.high))];
  const bottom = low > 0 && (low < high / 2 || low === high) ? 0 : low;
  return [bottom, high > bottom ? high : bottom + 1];
}

function periodChart(
  summary: FigureSummary,
  figure: KeyFigure,
  timeUnit: TimeUnit,
  shared?: { readonly title: string; readonly range: readonly [number, number] },
): Content {
  const steps = stepsOf(summary, figure);
  const { periods = [], periodGrid } = summary;
  const grid = periodGrid as PeriodGrid;
  const [begin = 0, end = 0] = [periods[0]?.from.mean, periods.at(-1)?.to.mean];
  if (steps.length === 0 || end <= begin) return undefined;
  const [bottom, top] = shared?.range ?? rangeOf(steps);
  const x = (time: number): number => Math.round((plotWidth * (time - begin)) / (end - begin));
  const y = (value: number): number => Math.round((plotHeight * (top - value)) / (top - bottom));
  const line = steps.map(({ from, to, mean }, index) => {
    const isJoined = index > 0 && x((steps[index - 1] as Step).to) === x(from);
    return `${isJoined ? "V" : `M${x(from)} `}${y(mean)}H${x(to)}`;
  });
  const band = steps.map(({ from, to, low, high }) =>
    high > low ? `M${x(from)} ${y(high)}H${x(to)}V${y(low)}H${x(from)}Z` : "",
  );
  const extremes = extremesOf(summary, figure);
  const [least, most] = extremes.map(({ estimate }) => meanText(estimate, figure.scale));
  const [whenLeast, whenMost] = extremes.map(({ period }) => periodName(period, grid, timeUnit));
  const title = shared?.title ?? `${figure.element} ${figure.label}`;
  const spread = least === most ? `always ${least ?? 0}` : `from ${least} (${whenLeast}) to ${most} (${whenMost})`;
  const text = (value: number): string => valueText(Number(value.toPrecision(3)), figure.scale);
  return plotFrame({
    title,
    caption: spread,
    label: `${title} by period, ${spread}`,
    scale: [text(top), text(bottom)],
    shapes: html`<path class="band" d="${band.join("")}"/><path class="line" d="${line.join("")}"/>`,
    ticks: ticksOf(grid, begin, end, timeUnit),
  });
}

function ticksOf(grid: PeriodGrid, begin: number, end: number, timeUnit: TimeUnit): Markup[] {
  const start = calendarOf(grid, timeUnit);
  const first = start && { ...start, moment: start.moment + millisecondsOf(begin, timeUnit) };
  const isDaily = grid.repeat !== undefined && millisecondsOf(grid.repeat, timeUnit) === millisecondsOf(1, "day");
  return (first && calendarTicks(first, millisecondsOf(end - begin, timeUnit), { isDaily })) ?? axisTicks(begin, end);
}

function logTable(summary: FigureSummary, grid: PeriodGrid, timeUnit: TimeUnit): Content {
  const { periods = [] } = summary;
  const { shown, total } = logAverages([summary], maxTableLogs);
  if (total === 0) return undefined;
  const rows = periods.slice(0, maxTableRows).map((period) => {
    const cells = shown.map((figure) => {
      const estimate = lookUp(period, figure);
      return html`<td>${meanText(estimate, "number")}<small>${marginText(estimate, "number")}</small></td>`;
    });
    return html`<tr><th scope="row">${periodName(period, grid, timeUnit)}</th>${cells}</tr>`;
  });
  const head = html`<tr><th>Period</th>${shown.map(({ element }) => html`<th class="margined">${element}</th>`)}</tr>`;
  const isCut = rows.length < periods.length || shown.length < total;
  const cut =
    isCut && `These are ${plural(rows.length, "period")} and ${plural(shown.length, "log")}; --csv writes all.`;
  const title = "The averages of the logs";
  return disclosure(title, [scrollingTable(title, head, rows), aside(cut)]);
}
