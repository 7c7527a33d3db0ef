// The few figures of each element by which runs are judged, and how scenarios differ in them.

import type { Figures } from "../runtime/results/figures.js";
import type { Estimate } from "../runtime/study/estimate.js";
import type { ComparedScenario, ScenarioResult } from "../runtime/study/results.js";
import type { Summary } from "../runtime/study/summary.js";
import { isRounding, isUnlimited, marginText, type Scale, unobserved, valueText } from "./format.js";

type TableName = Exclude<keyof Figures, "clock" | "measuredTime">;

export interface KeyFigure {
  readonly table: TableName;
  readonly element: string;
  readonly key: string;
  readonly label: string;
  readonly scale: Scale;
}

interface KeyGroup {
  readonly title: string;
  readonly figures: readonly KeyFigure[];
}

const groups: readonly (readonly [TableName, title: string, labels: Record<string, string>])[] = [
  [
    "entities",
    "Entities",
    { exits: "exits", averageTimeInSystem: "time in system", averageInSystem: "average in system" },
  ],
  [
    "locations",
    "Locations",
    { utilization: "utilization", averageContents: "average contents", failedArrivals: "failed arrivals" },
  ],
  ["resources", "Resources", { utilization: "utilization" }],
  ["resourceGroups", "Resource groups", { utilization: "utilization" }],
  ["variables", "Variables", { average: "average", value: "final value" }],
  ["logs", "Logs", { average: "average" }],
];

/** A figure of one replication, or its estimate. */
export function lookUp<Source extends Figures | Summary>(
  source: Source,
  { table, element, key }: Pick<KeyFigure, "table" | "element" | "key">,
): (Source extends Figures ? number : Estimate) | undefined {
  const rows = source[table] as unknown as Record<string, Record<string, never>>;
  return Object.hasOwn(rows, element) ? rows[element]?.[key] : undefined;
}

export function keyFigures(results: readonly ScenarioResult[]): KeyGroup[] {
  const summaries = results.map(({ summary }) => summary);
  return groups
    .map(([table, title, labels]) => {
      const elements = new Set(summaries.flatMap((summary) => Object.keys(summary[table])));
      const figures = [...elements].flatMap((element) =>
        Object.entries(labels).map(
          ([key, label]): KeyFigure => ({
            table,
            element,
            key,
            label,
            scale: key === "utilization" ? "share" : "number",
          }),
        ),
      );
      return { title, figures: figures.filter((figure) => summaries.some((summary) => isTelling(summary, figure))) };
    })
    .filter(({ figures }) => figures.length > 0);
}

function isTelling(summary: Summary, figure: KeyFigure): boolean {
  const estimate = lookUp(summary, figure);
  if (!estimate || figure.table !== "locations") return estimate !== undefined;
  const capacity = lookUp(summary, { ...figure, key: "capacity" }) as Estimate;
  if (figure.key === "utilization") return !isUnlimited(capacity);
  return figure.key === "averageContents" ? capacity.mean > 1 : estimate.mean > 0;
}

export interface Difference {
  readonly estimate: Estimate | undefined;
  /** With its sign and its margin. */
  readonly text: string;
  /** Whether its interval leaves out 0. */
  readonly isClear: boolean;
}

export function differenceIn({ summary, differences }: ComparedScenario, figure: KeyFigure): Difference {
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
