// The figures of resources: their use, their shifts and their travel.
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

export const shiftFigures: FigureSet = {
  tables: [
    {
      name: "shifts",
      title: "Shifts",
      subject: "Member",
      rows: ({ locations, resources, resourceGroups }) =>
        [locations, resources, resourceGroups]
          .flatMap((table) => Object.entries<object>(table))
          .filter(([, row]) => "overtime" in row),
      columns: {
        scheduledTime: "Scheduled time",
        overtime: "Overtime",
        breakTime: "On break",
        offShiftTime: "Off shift",
      },
      after: "resource-states",
    },
  ],
};

const travelColumns: Columns = {
  averageTravelToUse: "Travel to use",
  averageTravelToPark: "Travel to park",
  distance: "Distance",
  blockedInTravel: share("Blocked in travel"),
};

export const travelFigures: FigureSet = {
  tables: [
    {
      name: "resource-travel",
      title: "Travel of resources",
      subject: "Resource",
      rows: ({ resources, resourceGroups }) =>
        [...Object.entries(resources), ...Object.entries(resourceGroups)].filter(([, row]) => "distance" in row),
      columns: travelColumns,
      after: "resource-states",
    },
    {
      name: "nodes",
      title: "Nodes",
      subject: "Node",
      rows: ({ nodes }) => Object.entries(nodes ?? {}),
      columns: { entries: "Entries", blockedEntries: "Blocked entries" },
      after: "resource-travel",
    },
  ],
};
