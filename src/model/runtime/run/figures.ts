import { Tally } from "../kernel/level.js";
import type { Simulation } from "../kernel/simulation.js";
import { capacityOf, entriesOf } from "../logic/queries.js";

// Times are in the model's unit, and utilizations are fractions. An average of nothing is 0.

export interface LocationFigures {
  /** Of all its units together. */
  capacity: number;
  entries: number;
  averageContents: number;
  maximumContents: number;
  currentContents: number;
  utilization: number;
  failedArrivals: number;
}

export interface ResourceFigures {
  units: number;
  timesUsed: number;
  utilization: number;
}

export interface EntityFigures {
  exits: number;
  inSystem: number;
  averageTimeInSystem: number;
}

export interface VariableFigures {
  value: number;
  /** Weighted by time. */
  average: number;
  minimum: number;
  maximum: number;
  changes: number;
}

export interface LogFigures {
  count: number;
  minimum: number;
  maximum: number;
  average: number;
}

/** Each table is keyed by names as they were declared. */
export interface Figures {
  variables: Record<string, VariableFigures>;
  locations: Record<string, LocationFigures>;
  resources: Record<string, ResourceFigures>;
  entities: Record<string, EntityFigures>;
  logs: Record<string, LogFigures>;
}

function ratioOf(total: number, count: number): number {
  return count > 0 ? total / count : 0;
}

function byName<Row extends { name: string }, Value>(rows: Row[], figures: (row: Row) => Value): Record<string, Value> {
  return Object.fromEntries(rows.map((row) => [row.name, figures(row)]));
}

export function collectFigures(sim: Simulation): Figures {
  const { clock } = sim;
  const elapsed = clock - sim.figuresSince;
  const logs = [...sim.logs].map(([name, tally]) => ({ name, tally }));
  return {
    variables: byName(sim.variables, (variable) => {
      const { value, minimum, maximum, changes } = variable;
      return { value, average: elapsed > 0 ? variable.area(clock) / elapsed : value, minimum, maximum, changes };
    }),
    locations: byName(sim.locations, (location) => {
      const { contents, units } = location;
      const scheduledTime = units.reduce((sum, unit) => sum + elapsed - unit.offSchedule.area(clock), 0);
      return {
        capacity: capacityOf(location),
        entries: entriesOf(location),
        averageContents: ratioOf(contents.area(clock), elapsed),
        maximumContents: contents.maximum,
        currentContents: contents.value,
        utilization: ratioOf(contents.area(clock), location.capacity * scheduledTime),
        failedArrivals: location.failedArrivals,
      };
    }),
    resources: byName(sim.resources, ({ units, timesUsed, inUse, offSchedule }) => ({
      units: units.length,
      timesUsed,
      utilization: ratioOf(inUse.area(clock), units.length * elapsed - offSchedule.area(clock)),
    })),
    entities: byName(sim.entityTypes, ({ timeInSystem: { count, sum }, inSystem }) => ({
      exits: count,
      inSystem,
      averageTimeInSystem: ratioOf(sum, count),
    })),
    logs: byName(logs, ({ tally: { count, minimum, maximum, sum } }) => ({
      count,
      minimum,
      maximum,
      average: sum / count,
    })),
  };
}

/** Ends the warm-up. What is in a location or in use then counts as one entry or use. */
export function restartFigures(sim: Simulation): void {
  const { clock } = sim;
  sim.figuresSince = clock;
  sim.logs.clear();
  for (const type of sim.entityTypes) type.timeInSystem = new Tally();
  for (const variable of sim.variables) {
    variable.restart(clock);
    variable.changes = 0;
  }
  for (const location of sim.locations) {
    location.contents.restart(clock);
    location.failedArrivals = 0;
    for (const unit of location.units) {
      unit.offSchedule.restart(clock);
      unit.entries = unit.occupants.items.length;
    }
  }
  for (const resource of sim.resources) {
    resource.inUse.restart(clock);
    resource.offSchedule.restart(clock);
    resource.timesUsed = resource.inUse.value;
  }
}
