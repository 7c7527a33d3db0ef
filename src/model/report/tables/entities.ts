import { type FigureSet, state } from "./layout.js";

export const entityFigures: FigureSet = {
  tables: [
    {
      name: "entities",
      title: "Entities",
      subject: "Entity",
      rows: ({ entities }) => Object.entries(entities),
      columns: {
        exits: "Exits",
        inSystem: "In system",
        averageInSystem: "Avg in system",
        averageTimeInSystem: "Time in system",
        averageTimeInOperation: "Operation",
        averageTimeInMoveLogic: "Move logic",
        averageTimeWaiting: "Waiting",
        averageTimeBlocked: "Blocked",
      },
    },
    {
      name: "entity-states",
      title: "States of entities",
      subject: "Entity",
      rows: ({ entities }) => Object.entries(entities),
      columns: {
        "states.operation": state("Operation", "operation"),
        "states.moveLogic": state("Move logic", "moveLogic"),
        "states.waiting": state("Waiting", "waiting"),
        "states.blocked": state("Blocked", "blocked"),
      },
    },
    {
      name: "failed-arrivals",
      title: "Failed arrivals",
      subject: "Arrival",
      rows: ({ entities }) =>
        Object.entries(entities).flatMap(([entity, { failedArrivals }]) =>
          Object.entries(failedArrivals).map(([location, failed]) => [`${entity} at ${location}`, { failed }] as const),
        ),
      columns: { failed: "Failed" },
    },
  ],
  keyFigures: [
    {
      table: "entities",
      title: "Entities",
      figures: { exits: "exits", averageTimeInSystem: "time in system", averageInSystem: "average in system" },
    },
  ],
};
