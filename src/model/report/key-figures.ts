// The few figures of each element by which runs are judged, and how scenarios differ in them.

import type { Figures } from "../runtime/results/figures.js";
import type { Estimate } from "../runtime/study/estimate.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import type { FigureSummary } from "../runtime/study/summary.js";
import { isBounded, isRounding, marginText, type Scale, unobserved, valueText } from "./format.js";
import { columnsOf, figureAt, figureSets } from "./tables.js";

/** A summary, or one of its periods. */
type Estimates = FigureSummary | NonNullable<FigureSummary["periods"]>[number];

export interface KeyFigure {
  readonly table: string;
  readonly element: string;
  readonly key: string;
  readonly label: string;
  readonly scale: Scale;
}

interface KeyGroup {
  readonly title: string;
  readonly figures: readonly KeyFigure[];
}

/** A figure of one replication, or its estimate. */
export function lookUp<Source extends Figures | Estimates>(
  source: Source,
  { table, element, key }: Pick<KeyFigure, "table" | "element" | "key">,
): (Source extends Figures ? number : Estimate) | undefined {
  const rows = rowsOf(source, table);
  return Object.hasOwn(rows, element) ? (figureAt(rows[element], key) as never) : undefined;
}

function rowsOf(source: object, table: string): Readonly<Record<string, unknown>> {
  return (source as Record<string, Record<string, unknown> | undefined>)[table] ?? {};
}

export function keyFigures(results: readonly { readonly summary: FigureSummary }[]): KeyGroup[] {
  const summaries = results.map(({ summary }) => summary);
  const layouts = figureSets.flatMap(({ keyFigures: own = [] }) => own);
  // Measures and entities come first, since their figures are what a model is built for.
  const tables = new Set(["measures", "entities", ...layouts.map(({ table }) => table)]);
  return [...tables].flatMap((table) => {
    const parts = layouts.filter((layout) => layout.table === table);
    const columns = parts.flatMap(({ figures }) => columnsOf(figures));
    const elements = new Set(summaries.flatMap((summary) => Object.keys(rowsOf(summary, table))));
    const figures = [...elements]
      .flatMap((element) => columns.map(({ key, heading: label, scale }) => ({ table, element, key, label, scale })))
      .filter((figure) => summaries.some((summary) => isTelling(summary, figure)));
    return figures.length > 0 ? { title: parts[0]?.title ?? table, figures } : [];
  });
}

function isTelling(summary: FigureSummary, figure: KeyFigure): boolean {
  const estimate = lookUp(summary, figure);
  if (!estimate || figure.table !== "locations") return estimate !== undefined;
  const capacity = lookUp(summary, { ...figure, key: "capacity" }) as Estimate;
  if (figure.key === "utilization")
    return isBounded({ capacity, conveyorLength: lookUp(summary, { ...figure, key: "conveyorLength" }) });
  return figure.key === "averageContents" ? capacity.mean > 1 : estimate.mean > 0;
}

export interface Difference {
  readonly estimate: Estimate | undefined;
  /** With its sign and its margin. */
  readonly text: string;
  /** Whether its interval leaves out 0. */
  readonly isClear: boolean;
}

export function differenceIn(
  { summary, differences }: { readonly summary: Estimates; readonly differences: Estimates | null | undefined },
  figure: KeyFigure,
): Difference {
  const estimate = differences ? lookUp(differences, figure) : undefined;
  if (!estimate?.count) return { estimate: undefined, text: unobserved, isClear: false };
  const { mean, interval } = estimate;
  const size = lookUp(summary, figure)?.mean ?? 0;
  if ([mean, ...(interval ?? [])].every((value) => isRounding(value, size))) {
    return { estimate: undefined, text: "same", isClear: false };
  }
  const signed = isRounding(mean, size) ? "0" : (mean < 0 ? "-" : "+") + valueText(Math.abs(mean), figure.scale);
  const text = `${signed} ${marginText(estimate, figure.scale)}`.trimEnd();
  return { estimate, text, isClear: interval !== null && (interval[0] > 0 || interval[1] < 0) };
}

/** The parameters whose text is not the same in all scenarios. */
export function variedParameters(results: readonly ScenarioResult[]): string[] {
  const first = results[0]?.parameters ?? {};
  return Object.keys(first).filter((name) => results.some(({ parameters }) => parameters[name] !== first[name]));
}
