import type { FigureSet } from "./layout.js";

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
