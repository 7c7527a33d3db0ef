// The measures that a model names.
import type { Estimate } from "../../runtime/study/estimate.js";
import type { FigureSummary } from "../../runtime/study/summary.js";
import type { FigureSet, NamedRows } from "./layout.js";

/** If one had no value in some replications, each says in how many it had one. */
function rows({ measures = {}, clock }: FigureSummary): NamedRows {
  const isPatchy = Object.values(measures).some(({ count }) => count < clock.count);
  const exactly = (mean: number): Estimate => ({ count: 1, mean, deviation: null, interval: null });
  return Object.entries(measures).map(([name, value]) => [
    name,
    { value, ...(isPatchy && { count: exactly(value.count) }) },
  ]);
}

export const measureFigures: FigureSet = {
  tables: [
    {
      name: "measures",
      title: "Measures",
      subject: "Measure",
      rows,
      columns: { value: "Value", count: "Replications with a value" },
    },
  ],
  keyFigures: [{ table: "measures", title: "Measures", figures: { "": "" } }],
};
