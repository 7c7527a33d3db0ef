import { type Columns, type FigureSet, share, state } from "./layout.js";

const columns: Columns = {
  units: "Units",
  scheduledTime: "Scheduled time",
  workTime: "Work time",
  timesUsed: "Times used",
  averageTimePerUse: "Time per use",
  utilization: share("Utilization"),
};

export const resourceFigures: FigureSet = {
  tables: [
    {
      name: "resources",
      title: "Resources",
      subject: "Resource",
      rows: ({ resources }) => Object.entries(resources),
      columns,
    },
    {
      name: "resource-groups",
      title: "Resource groups",
      subject: "Group",
      rows: ({ resourceGroups }) => Object.entries(resourceGroups),
      columns,
    },
    {
      name: "resource-states",
      title: "States of resources",
      subject: "Resource",
      rows: ({ resources, resourceGroups }) => [...Object.entries(resources), ...Object.entries(resourceGroups)],
      columns: {
        "states.inUse": state("In use", "operation"),
        "states.travelToUse": state("Travel to use", "travel"),
        "states.travelToPark": state("Travel to park", "moveLogic"),
        "states.down": state("Down", "down"),
        "states.idle": state("Idle", "idle"),
      },
    },
  ],
  keyFigures: [
    { table: "resources", title: "Resources", figures: { utilization: share("utilization") } },
    { table: "resourceGroups", title: "Resource groups", figures: { utilization: share("utilization") } },
  ],
};
