// The figures of a run or a comparison, as lines for a terminal.
import type { Comparison, ReplicationResult, RunResult } from "../../model/index.js";
import { levelText, marginText, meanText, numberText, plural } from "../../model/report/format.js";
import { differenceIn, keyFigures, lookUp, variedParameters } from "../../model/report/key-figures.js";
import { periodText } from "../../model/report/overview.js";
import { precisionLines } from "../../model/report/run-length.js";
import { allTables, type Column, listedUnits, type Row, savedReports } from "../../model/report/tables.js";
import type { TimeUnit } from "../../model/runtime/kernel/time.js";
import type { FigureSummary } from "../../model/runtime/study/summary.js";
import { comparedPeriodCells, periodCells, periodNote } from "./period-tables.js";

type Cells = readonly string[];

export function* runTables(result: RunResult): Generator<string> {
  const { replications, summary, timeUnit } = result;
  const [first, second] = replications;
  for (const report of savedReports(result)) {
    const figures = report.summary();
    const over = second ? `, over ${plural(figures.clock.count, "replication")}` : "";
    yield `${report.title || "Report"}, saved at ${numberText(figures.clock.mean)} ${timeUnit}${over}.`;
    yield* summaryTables(figures, timeUnit);
    yield "";
  }
  if (first && !second) {
    const measured =
      first.measuredTime < first.clock
        ? ` The figures cover the last ${numberText(first.measuredTime)} ${timeUnit}.`
        : "";
    yield `${first.replication > 1 ? `Replication ${first.replication}` : "The run"} ended at ${numberText(first.clock)} ${timeUnit}.${measured}`;
  } else {
    yield `${plural(replications.length, "replication")}${startText(first)}, ${periodText(result, timeUnit)}.`;
    yield `Each figure is a mean. Under it is half the width of its ${levelText(result.confidence)} interval, unless that rounds to 0.`;
    if ((first?.reports.length ?? 0) > (summary.reports?.length ?? 0)) {
      yield "There were too many saved reports to summarise them all; --json prints those of each replication.";
    }
  }
  yield* metGoals(result);
  yield* summaryTables(summary, timeUnit);
}

function startText(first: ReplicationResult | undefined): string {
  return first && first.replication > 1 ? `, from number ${first.replication}` : "";
}

/** Those that were missed are warnings. */
function metGoals({ precision = [] }: RunResult | Comparison): string[] {
  return precisionLines(precision).flatMap(({ text, isMet }) => (isMet ? text : []));
}

function* summaryTables(summary: FigureSummary, timeUnit: TimeUnit): Generator<string> {
  for (const { title, columns, rows } of allTables(summary)) {
    const body = rows.flatMap((row) => {
      const { listed, note } = listedUnits(row);
      const units = listed.flatMap((unit) => rowCells({ ...unit, name: `  ${unit.name}` }, columns));
      return [...rowCells(row, columns), ...units, ...(note ? [[`  ${note}`]] : [])];
    });
    yield* aligned([[title, ...columns.map(({ heading }) => heading)], ...body]);
  }
  yield* periodNote(summary, timeUnit);
  const periods = periodCells(summary, timeUnit);
  if (periods.length > 0) yield* aligned(periods);
}

function rowCells({ name, cells }: Row, columns: readonly Column[]): Cells[] {
  const means = [name, ...columns.map(({ scale }, index) => meanText(cells[index], scale))];
  const margins = ["", ...columns.map(({ scale }, index) => marginText(cells[index], scale))];
  return margins.some(Boolean) ? [means, margins] : [means];
}

export function* comparisonTables(comparison: Comparison): Generator<string> {
  const { scenarios, timeUnit, confidence } = comparison;
  const [reference, ...others] = scenarios;
  const count = reference?.replications.length ?? 0;
  yield `${plural(count, "replication")} of each scenario${startText(reference?.replications[0])}, on the same random numbers. Times are in ${timeUnit}.`;
  yield `Each difference is from ${reference?.scenario}${
    count > 1
      ? `, with its ${levelText(confidence)} interval; * marks one that leaves out 0.`
      : ". One replication cannot tell it from chance."
  }`;
  yield* metGoals(comparison);
  const heading = (title: string, label: string): Cells => [
    title,
    ...scenarios.flatMap(({ scenario }, index) => (index === 0 ? scenario : [scenario, label])),
  ];
  const settings = variedParameters(scenarios).map((name) => [
    name,
    ...scenarios.flatMap(({ parameters }, index) =>
      index === 0 ? (parameters[name] ?? "") : [parameters[name] ?? "", ""],
    ),
  ]);
  const totals = keyFigures(scenarios).map(({ title, figures }) => {
    const rows = figures.map((figure) => [
      `${figure.element} ${figure.label}`.trimEnd(),
      meanText(reference && lookUp(reference.summary, figure), figure.scale),
      ...others.flatMap((scenario) => {
        const { text, isClear } = differenceIn(scenario, figure);
        return [meanText(lookUp(scenario.summary, figure), figure.scale), `${text} ${isClear ? "*" : " "}`];
      }),
    ]);
    return { title, rows };
  });
  const groups = [...totals, ...comparedPeriodCells(scenarios, timeUnit)].flatMap(({ title, rows }) => [
    [],
    heading(title, "Difference  "),
    ...rows,
  ]);
  yield* aligned(settings.length > 0 ? [heading("Parameters", ""), ...settings, ...groups] : groups.slice(1));
}

/** After a blank line: the first column to the left, the others to the right. */
export function* aligned(rows: readonly Cells[]): Generator<string> {
  const widths: number[] = [];
  for (const cells of rows) {
    for (const [column, { length }] of cells.entries()) widths[column] = Math.max(widths[column] ?? 0, length);
  }
  yield "";
  for (const cells of rows) {
    yield cells
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0)))
      .join("  ")
      .trimEnd();
  }
}
