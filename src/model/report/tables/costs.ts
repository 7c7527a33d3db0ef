import { type Columns, type FigureSet, share } from "./layout.js";

function withShares(headings: Readonly<Record<string, string>>): Columns {
  return Object.fromEntries(
    Object.entries(headings).flatMap(([key, heading]) => [
      [`costs.${key}`, heading],
      [`costs.${key}Share`, share(`${heading} share`)],
    ]),
  );
}

export const costFigures: FigureSet = {
  tables: [
    {
      name: "location-costs",
      title: "Costs of locations",
      subject: "Location",
      rows: ({ locations }) => Object.entries(locations),
      columns: withShares({ operation: "Operation", resource: "Resource", total: "Total" }),
    },
    {
      name: "resource-costs",
      title: "Costs of resources",
      subject: "Resource",
      rows: ({ resources }) => Object.entries(resources),
      columns: withShares({ usage: "Usage", nonUse: "Non-use", total: "Total" }),
    },
    {
      name: "entity-costs",
      title: "Costs of entities",
      subject: "Entity",
      rows: ({ entities }) => Object.entries(entities),
      columns: { "costs.explicitExits": "Explicit exits", ...withShares({ total: "Total" }) },
    },
  ],
  keyFigures: [
    { table: "locations", title: "Locations", figures: { "costs.total": "total cost" } },
    { table: "resources", title: "Resources", figures: { "costs.total": "total cost" } },
    { table: "entities", title: "Entities", figures: { "costs.total": "total cost" } },
  ],
};
