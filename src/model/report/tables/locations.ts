import type { FigureSummary } from "../../runtime/study/summary.js";
import { type FigureSet, type NamedRows, share, state } from "./layout.js";

function withState(name: string): (summary: FigureSummary) => NamedRows {
  return ({ locations }) => Object.entries(locations).filter(([, { states }]) => name in states);
}

export const locationFigures: FigureSet = {
  tables: [
    {
      name: "locations",
      title: "Locations",
      subject: "Location",
      rows: ({ locations }) => Object.entries(locations),
      columns: {
        scheduledTime: "Scheduled time",
        capacity: { heading: "Capacity", scale: "capacity" },
        entries: "Entries",
        averageTimePerEntry: "Time per entry",
        averageContents: "Avg contents",
        maximumContents: "Max",
        currentContents: "Now",
        utilization: share("Utilization"),
      },
    },
    {
      name: "single-location-states",
      title: "States of single-capacity locations",
      subject: "Location",
      rows: withState("operation"),
      columns: {
        "states.operation": state("Operation", "operation"),
        "states.setup": state("Setup", "setup"),
        "states.waiting": state("Waiting", "waiting"),
        "states.blocked": state("Blocked", "blocked"),
        "states.down": state("Down", "down"),
        "states.idle": state("Idle", "idle"),
      },
    },
    {
      name: "larger-location-states",
      title: "States of larger locations",
      subject: "Location",
      rows: withState("full"),
      columns: {
        "states.full": state("Full", "operation"),
        "states.partlyFull": state("Partly full", "partlyFull"),
        "states.down": state("Down", "down"),
        "states.empty": state("Empty", "idle"),
      },
    },
  ],
  keyFigures: [
    {
      table: "locations",
      title: "Locations",
      figures: {
        utilization: share("utilization"),
        averageContents: "average contents",
        failedArrivals: "failed arrivals",
      },
    },
  ],
};
