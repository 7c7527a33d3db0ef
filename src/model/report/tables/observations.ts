// The figures of variables and logs, and the percentiles of times.
import type { Columns, FigureSet } from "./layout.js";

export const variableAndLogFigures: FigureSet = {
  tables: [
    {
      name: "variables",
      title: "Variables",
      subject: "Variable",
      rows: ({ variables }) => Object.entries(variables),
      columns: {
        changes: "Changes",
        averageTimePerChange: "Time per change",
        minimum: "Min",
        maximum: "Max",
        value: "Now",
        average: "Avg by time",
        averageObservation: "Avg by observation",
      },
    },
    {
      name: "logs",
      title: "Logs",
      subject: "Log",
      rows: ({ logs }) => Object.entries(logs),
      columns: { count: "Count", minimum: "Min", maximum: "Max", average: "Average" },
    },
  ],
  keyFigures: [
    {
      table: "variables",
      title: "Variables",
      figures: { average: "average by time", averageObservation: "average by observation", value: "final value" },
    },
    { table: "logs", title: "Logs", figures: { average: "average" } },
  ],
};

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
  columns: { logs: { ...percentileColumns("percentiles"), sum: "Sum" } },
  keyFigures: [
    { table: "entities", title: "Entities", figures: { "timeInSystemPercentiles.p95": "95th percentile of time" } },
    { table: "logs", title: "Logs", figures: { "percentiles.p95": "95th percentile" } },
  ],
};
