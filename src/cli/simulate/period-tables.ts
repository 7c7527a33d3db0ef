// The logs by period, briefly, as cells for a terminal. The report and --csv have all figures of all periods.
import { marginText, meanText, plural, unobserved } from "../../model/report/format.js";
import { differenceIn, type KeyFigure, lookUp } from "../../model/report/key-figures.js";
import { extremesOf, gridText, logAverages, periodName, periodsOf } from "../../model/report/periods.js";
import type { TimeUnit } from "../../model/runtime/kernel/time.js";
import type { PeriodGrid } from "../../model/runtime/results/figures.js";
import type { Estimate } from "../../model/runtime/study/estimate.js";
import type { ComparedScenario } from "../../model/runtime/study/results.js";
import type { FigureSummary } from "../../model/runtime/study/summary.js";

type Cells = readonly string[];

/** With more, only the extremes are shown. */
const maxListedPeriods = 24;
const maxLogs = 6;
const maxComparedLogs = 3;

function estimateCells(estimate: Estimate | undefined): Cells {
  return [meanText(estimate, "number"), marginText(estimate, "number")];
}

/** What a summary's periods are, and where the rest of their figures are. Empty if it has none. */
export function periodNote(summary: FigureSummary, timeUnit: TimeUnit): string[] {
  const { periodGrid: grid, periods = [], clock, logs } = summary;
  if (!grid) return [];
  const labels = Object.keys(logs).length;
  const notes = [
    `${gridText(grid, periods.length, timeUnit)}.`,
    periods.some(({ from }) => from.count < clock.count) && "Not every replication reached each.",
    labels > maxLogs && `These are the ${maxLogs} busiest of ${plural(labels, "log")}.`,
    "--report and --csv give all their figures.",
  ];
  return ["", notes.filter(Boolean).join(" ")];
}

export function periodCells(summary: FigureSummary, timeUnit: TimeUnit): Cells[] {
  const { periodGrid: grid, periods = [] } = summary;
  const { shown } = logAverages([summary], maxLogs);
  if (!grid || shown.length === 0) return [];
  if (periods.length <= maxListedPeriods) {
    const rows = periods.map((period) => [
      periodName(period, grid, timeUnit),
      ...shown.flatMap((figure) => estimateCells(lookUp(period, figure))),
    ]);
    return [["Average by period", ...shown.flatMap(({ element }) => [element, ""])], ...rows];
  }
  const rows = shown.map((figure) => [
    figure.element,
    ...extremesOf(summary, figure).flatMap(({ estimate, period }) => [
      ...estimateCells(estimate),
      periodName(period, grid, timeUnit),
    ]),
  ]);
  return [["Average by period", "Lowest", "", "In", "Highest", "", "In"], ...rows];
}

/** For each log, a title and rows with the columns of a comparison. */
export function comparedPeriodCells(
  scenarios: readonly ComparedScenario[],
  timeUnit: TimeUnit,
): { title: string; rows: Cells[] }[] {
  const summaries = scenarios.map(({ summary }) => summary);
  const [reference] = summaries;
  const grid = reference?.periodGrid;
  if (!reference || !grid) return [];
  const isListed =
    (reference.periods?.length ?? 0) <= maxListedPeriods &&
    scenarios.slice(1).every(({ differences }) => differences?.periods);
  return logAverages(summaries, maxComparedLogs).shown.map((figure) => ({
    title: `${figure.element} average by period`,
    rows: isListed ? listedRows(scenarios, figure, grid, timeUnit) : extremeRows(summaries, figure, timeUnit),
  }));
}

function listedRows(
  scenarios: readonly ComparedScenario[],
  figure: KeyFigure,
  grid: PeriodGrid,
  timeUnit: TimeUnit,
): Cells[] {
  const [reference, ...others] = scenarios.map(({ summary, differences }) => ({
    own: periodsOf(summary),
    differences: differences && periodsOf(differences),
  }));
  return Array.from(reference?.own ?? [], ([number, period]) => [
    periodName(period, grid, timeUnit),
    meanText(lookUp(period, figure), figure.scale),
    ...others.flatMap(({ own, differences }) => {
      const summary = own.get(number);
      if (!summary) return [unobserved, ""];
      const { text, isClear } = differenceIn({ summary, differences: differences?.get(number) }, figure);
      return [meanText(lookUp(summary, figure), figure.scale), `${text} ${isClear ? "*" : " "}`];
    }),
  ]);
}

function extremeRows(summaries: readonly FigureSummary[], figure: KeyFigure, timeUnit: TimeUnit): Cells[] {
  const extremes = summaries.map((summary) => extremesOf(summary, figure));
  return ["Lowest", "Highest"].flatMap((name, end) => {
    const row = (label: string, cell: (index: number) => string): Cells => [
      label,
      ...summaries.flatMap((_, index) => (index === 0 ? cell(index) : [cell(index), ""])),
    ];
    const when = (index: number): string => {
      const period = extremes[index]?.[end]?.period;
      return period ? periodName(period, summaries[index]?.periodGrid as PeriodGrid, timeUnit) : unobserved;
    };
    return [row(name, (index) => meanText(extremes[index]?.[end]?.estimate, figure.scale)), row("  in", when)];
  });
}
