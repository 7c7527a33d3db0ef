import { type Columns, type FigureSet, share } from "./layout.js";

const columns: Columns = {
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
      columns,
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
