// The figures of a run or a comparison as CSV files, with every number exact.
import { csvRow } from "../../table/write.js";
import { isObserved } from "../runtime/results/figures.js";
import type { Estimate } from "../runtime/study/estimate.js";
import type { ComparedScenario, ScenarioResult } from "../runtime/study/results.js";
import { periodsOf } from "./periods.js";
import { allTables, type Row, type Table, tableLayouts } from "./tables.js";

type Cells = readonly (string | number)[];
type Scenario = ScenarioResult & Partial<ComparedScenario>;

interface CsvFile {
  readonly name: string;
  readonly lines: Iterable<string>;
}

/** Of every file that `csvFiles` can give. */
export function csvFileNames(): string[] {
  return [...tableLayouts().map(({ name }) => name), "summary", "periods", "reports", "replications"].map(
    (name) => `${name}.csv`,
  );
}

export function csvFiles(scenarios: readonly Scenario[]): CsvFile[] {
  const tables = scenarios.map(({ summary }) => allTables(summary));
  const files = tableLayouts().flatMap(({ name }) => {
    const versions = tables.map((own) => own.find((table) => table.name === name));
    return versions.some(Boolean) ? { name, rows: tableRows(scenarios, versions) } : [];
  });
  files.push({ name: "summary", rows: summaryRows(scenarios) });
  if (scenarios.some(({ summary }) => summary.periods)) files.push({ name: "periods", rows: periodRows(scenarios) });
  if (scenarios.some(({ summary }) => summary.reports)) files.push({ name: "reports", rows: reportRows(scenarios) });
  files.push({ name: "replications", rows: replicationRows(scenarios) });
  return files.map(({ name, rows }) => ({ name: `${name}.csv`, lines: linesOf(rows) }));
}

function* linesOf(rows: Iterable<Cells>): Generator<string> {
  for (const cells of rows) yield csvRow(cells);
}

/** `versions` has the table as each scenario has it. */
function* tableRows(scenarios: readonly Scenario[], versions: readonly (Table | undefined)[]): Generator<Cells> {
  const present = versions.filter((table) => table !== undefined);
  const keys = [...new Set(present.flatMap(({ columns }) => columns.map(({ key }) => key)))];
  const hasMargins = scenarios.some(({ replications }) => replications.length > 1);
  const hasUnits = present.some(({ rows }) => rows.some(({ units }) => units.length > 0));
  const line = (scenario: string, name: string, unit: string, figures: readonly Cells[]): Cells => [
    ...[scenario, name, unit].slice(0, hasUnits ? 3 : 2),
    ...figures.flatMap((pair) => pair.slice(0, hasMargins ? 2 : 1)),
  ];
  const headings = keys.map((key) => [key, `${key}.halfWidth`]);
  yield line("scenario", present[0]?.subject.toLowerCase() ?? "", "unit", headings);
  for (const [index, { scenario }] of scenarios.entries()) {
    const { columns = [], rows = [] } = versions[index] ?? {};
    const places = keys.map((key) => columns.findIndex((column) => column.key === key));
    const figures = ({ cells }: Row): Cells[] => places.map((place) => meanAndMargin(cells[place]));
    for (const row of rows) {
      yield line(scenario, row.name, "", figures(row));
      for (const unit of row.units) yield line(scenario, row.name, unit.name, figures(unit));
    }
  }
}

function meanAndMargin(estimate: Estimate | undefined): Cells {
  return estimate?.count ? [estimate.mean, estimate.interval ? estimate.interval[1] - estimate.mean : ""] : ["", ""];
}

const estimateHeadings = ["figure", "count", "mean", "deviation", "low", "high"];
const differenceHeadings = ["difference", "differenceLow", "differenceHigh"];

function* summaryRows(scenarios: readonly Scenario[]): Generator<Cells> {
  const isComparison = scenarios.length > 1;
  yield ["scenario", ...estimateHeadings, ...(isComparison ? differenceHeadings : [])];
  for (const { scenario, summary, differences } of scenarios) {
    for (const cells of estimateRows(summary, differences, isComparison)) yield [scenario, ...cells];
  }
}

function* estimateRows(
  summary: object,
  differences: object | null | undefined,
  isComparison: boolean,
): Generator<Cells> {
  const changes = figuresOf<Estimate>(differences ?? {});
  for (const [path, estimate] of figuresOf<Estimate>(summary)) {
    const [, mean = "", , low = "", high = ""] = estimateCells(changes.get(path));
    yield [path, ...estimateCells(estimate), ...(isComparison ? [mean, low, high] : [])];
  }
}

function* periodRows(scenarios: readonly Scenario[]): Generator<Cells> {
  const isComparison = scenarios.length > 1;
  yield ["scenario", "period", "from", "to", ...estimateHeadings, ...(isComparison ? differenceHeadings : [])];
  for (const { scenario, summary, differences } of scenarios) {
    const changes = differences && periodsOf(differences);
    for (const [index, [number, { from, to, ...figures }]] of [...periodsOf(summary)].entries()) {
      for (const cells of estimateRows(figures, changes?.get(number), isComparison))
        yield [scenario, index + 1, from.mean, to.mean, ...cells];
    }
  }
}

function* reportRows(scenarios: readonly Scenario[]): Generator<Cells> {
  yield ["scenario", "report", "title", ...estimateHeadings];
  for (const { scenario, summary } of scenarios) {
    for (const [index, report] of (summary.reports ?? []).entries()) {
      for (const [path, estimate] of figuresOf<Estimate>(report)) {
        yield [scenario, index + 1, report.title, path, ...estimateCells(estimate)];
      }
    }
  }
}

function estimateCells(estimate: Estimate | undefined): Cells {
  if (!estimate?.count) return [0, "", "", "", ""];
  return [estimate.count, estimate.mean, estimate.deviation ?? "", ...(estimate.interval ?? ["", ""])];
}

function* replicationRows(scenarios: readonly Scenario[]): Generator<Cells> {
  const paths = [...new Set(scenarios.flatMap(({ summary }) => [...figuresOf(summary).keys()]))];
  yield ["scenario", "replication", ...paths];
  for (const { scenario, replications } of scenarios) {
    for (const result of replications) {
      const figures = figuresOf<number>(result);
      const absent = (path: string): string | number => (/^logs\b.*\.(count|sum)$/s.test(path) ? 0 : "");
      yield [scenario, result.replication, ...paths.map((path) => figures.get(path) ?? absent(path))];
    }
  }
}

/** The estimates of a summary, or the observed numbers of a replication, by their paths as a formula has them. */
function figuresOf<Figure>(source: object): Map<string, Figure> {
  const figures = new Map<string, Figure>();
  function visit(part: Record<string, unknown>, prefix: string, isRow: boolean): void {
    for (const [key, value] of Object.entries(part)) {
      if (typeof value === "string" || value === null || Array.isArray(value)) continue;
      if (isRow && (key === "periodGrid" || !isObserved(part, key))) continue;
      const path = prefix === "" ? key : prefix + step(key);
      if (typeof value === "number" || isEstimate(value)) figures.set(path, value as Figure);
      else visit(value as Record<string, unknown>, path, !isRow);
    }
  }
  visit(source as Record<string, unknown>, "", true);
  return figures;
}

function isEstimate(value: unknown): boolean {
  const { interval, deviation } = value as Partial<Estimate>;
  // A measure without a value is null too, and may be called `interval`.
  return (interval === null && deviation === null) || Array.isArray(interval);
}

function step(key: string): string {
  if (/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(key)) return `.${key}`;
  return key.includes("'") ? `["${key}"]` : `['${key}']`;
}
