// The tables of a run as data, for the terminal, the page and CSV.

import type { Estimate } from "../runtime/study/estimate.js";
import { FullSummarizer } from "../runtime/study/full-summary.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import type { FigureSummary } from "../runtime/study/summary.js";
import { costFigures } from "./tables/costs.js";
import { entityFigures } from "./tables/entities.js";
import type { ColumnLayout, Columns, FigureSet, NamedRows, TableLayout } from "./tables/layout.js";
import { locationFigures } from "./tables/locations.js";
import { measureFigures } from "./tables/measures.js";
import { percentileFigures, variableAndLogFigures } from "./tables/observations.js";
import { resourceFigures, shiftFigures, travelFigures } from "./tables/resources.js";

export const figureSets: readonly FigureSet[] = [
  measureFigures,
  locationFigures,
  resourceFigures,
  shiftFigures,
  travelFigures,
  entityFigures,
  costFigures,
  variableAndLogFigures,
  percentileFigures,
];

export interface Column extends ColumnLayout {
  /** The figure's path within its row of the result. */
  readonly key: string;
}

export interface Row {
  readonly name: string;
  readonly cells: readonly (Estimate | undefined)[];
  readonly units: readonly Row[];
}

export interface Table extends Pick<TableLayout, "name" | "title" | "subject"> {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
}

export function columnsOf(columns: Columns): Column[] {
  return Object.entries(columns).map(([key, column]) =>
    typeof column === "string" ? { key, heading: column, scale: "number" } : { key, ...column },
  );
}

/** The empty path is that of a row which is one figure. */
export function figureAt(row: unknown, path: string): unknown {
  return (path ? path.split(".") : []).reduce((part, key) => (part as Record<string, unknown> | undefined)?.[key], row);
}

/** Every table that a model can have, in order, with the columns of all features. */
export function tableLayouts(sets: readonly FigureSet[] = figureSets): TableLayout[] {
  const layouts: TableLayout[] = [];
  for (const layout of sets.flatMap(({ tables = [] }) => tables)) {
    const columns = Object.assign({}, layout.columns, ...sets.map((set) => set.columns?.[layout.name]));
    const place = layouts.findIndex(({ name }) => name === layout.after) + 1 || layouts.length;
    layouts.splice(place, 0, { ...layout, columns });
  }
  return layouts;
}

/** Every table that has a figure. */
export function allTables(summary: FigureSummary, sets?: readonly FigureSet[]): Table[] {
  return tableLayouts(sets)
    .map((layout) => fill(layout, summary))
    .filter(({ rows }) => rows.length > 0);
}

function fill({ name, title, subject, ...layout }: TableLayout, summary: FigureSummary): Table {
  const offered = columnsOf(layout.columns);
  const has = ([, figures]: NamedRows[number], { key }: Column): boolean => figureAt(figures, key) !== undefined;
  const rows = layout.rows(summary).filter((row) => offered.some((column) => has(row, column)));
  const columns = offered.filter((column) => rows.some((row) => has(row, column)));
  const rowOf = ([rowName, figures]: NamedRows[number]): Row => ({
    name: rowName,
    cells: columns.map(({ key }) => figureAt(figures, key) as Estimate | undefined),
    units: Object.entries((figures as { byUnit?: Record<string, object> }).byUnit ?? {})
      .map(rowOf)
      .filter(({ cells }) => cells.some(Boolean)),
  });
  return { name, title, subject, columns, rows: rows.map(rowOf) };
}

const maxUnitRows = 20;

/** The units that are listed under their location or resource, and a note for the rest. */
export function listedUnits({ units }: Row): { listed: readonly Row[]; note: string | undefined } {
  const more = units.length - maxUnitRows;
  return more > 1
    ? { listed: units.slice(0, maxUnitRows), note: `and ${more.toLocaleString("en-US")} more units` }
    : { listed: units, note: undefined };
}

interface SavedFigures {
  readonly title: string;
  /** Made on demand, since one replication can save very many. */
  readonly summary: () => FigureSummary;
}

/** What REPORT saved: over the replications, or else all of the only one, or of the first in an older result. */
export function savedReports({ summary, replications }: ScenarioResult): SavedFigures[] {
  if (replications.length > 1 && summary.reports) {
    return summary.reports.map((report) => ({ title: report.title, summary: () => report }));
  }
  return (replications[0]?.reports ?? []).map((report) => ({
    title: report.title,
    summary: () => new FullSummarizer().add(report).summary(),
  }));
}
