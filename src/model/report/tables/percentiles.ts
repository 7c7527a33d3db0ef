import type { Columns, FigureSet } from "./layout.js";

function percentileColumns(path: string): Columns {
  return Object.fromEntries([50, 90, 95, 99].map((percent) => [`${path}.p${percent}`, `${percent}% within`]));
}

export const percentileFigures: FigureSet = {
  tables: [
    {
      name: "entity-percentiles",
      title: "Time in system",
      subject: "Entity",
      after: "entities",
      rows: ({ entities }) => Object.entries(entities),
      columns: percentileColumns("timeInSystemPercentiles"),
    },
  ],
  columns: { logs: percentileColumns("percentiles") },
  keyFigures: [
    { table: "entities", title: "Entities", figures: { "timeInSystemPercentiles.p95": "95th percentile of time" } },
    { table: "logs", title: "Logs", figures: { "percentiles.p95": "95th percentile" } },
  ],
};
