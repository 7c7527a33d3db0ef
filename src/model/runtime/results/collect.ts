// The figures of entities, locations, resources and variables. Reading them changes nothing, so logic may ask at any time.

import type { Level } from "../kernel/level.js";
import { zeros } from "../kernel/numbers.js";
import type { EntityType } from "../plant/entity.js";
import type { Location, LocationUnit } from "../plant/location.js";
import type { Resource, ResourceUnit } from "../plant/resource.js";
import type { ResourceGroup, Simulation } from "../plant/simulation.js";
import { type State, stateCount, states } from "../plant/states.js";
import type { Variable } from "../plant/variable.js";
import {
  byName,
  type EntityFigures,
  type Figures,
  type LocationFigures,
  type LocationUnitFigures,
  type ResourceFigures,
  type ResourcePoolFigures,
  type VariableFigures,
} from "./figures.js";
import { Period } from "./period.js";

export function measuredTime(sim: Simulation): number {
  return sim.clock - sim.part(Period).start;
}

export function ratioOf(total: number, count: number): number {
  return count > 0 ? total / count : 0;
}

/** In the model's unit. */
export function averageTime(sim: Simulation, ticks: number, count: number): number {
  return sim.toTime(ratioOf(ticks, count));
}

export function sumOf<Row>(rows: Iterable<Row>, term: (row: Row) => number): number {
  let sum = 0;
  for (const row of rows) sum += term(row);
  return sum;
}

/** The times of some units together. States are shares of `present`, which is scheduled time and overtime. */
export function timesOf(sim: Simulation, units: readonly (LocationUnit | ResourceUnit)[]) {
  const totals = zeros(stateCount);
  for (const { times, state } of units) times.addTo(totals, state, sim.clock);
  const timeIn = (state: State): number => totals[state] as number;
  const offSchedule = timeIn(states.offSchedule);
  // Subtracting from a unit that was never on schedule could leave a rounding error to divide by.
  const wasScheduled = totals.some(
    (time, state) => state !== states.offSchedule && state !== states.unscheduledLoad && time > 0,
  );
  const present = wasScheduled ? units.length * measuredTime(sim) - offSchedule : 0;
  const overtime = timeIn(states.overtime);
  const scheduledTime = overtime > 0 ? Math.abs(Math.round(present - overtime)) : present;
  return { scheduledTime, present, timeIn, share: (state: State): number => ratioOf(timeIn(state), present) };
}

export function collectFigures(sim: Simulation): Figures {
  const figures = {
    clock: sim.toTime(sim.clock),
    measuredTime: sim.toTime(measuredTime(sim)),
    variables: {},
    locations: byName(sim.locations, locationFigures),
    resources: {},
    resourceGroups: {},
    entities: byName(sim.entityTypes, (type) => entityFigures(sim, type)),
    logs: {},
  };
  for (const ledger of sim.part(Period).ledgers) ledger.report(figures);
  return figures;
}

/** Of a location or one of its units. `contents` counts the entities in all of `units`. */
export function placeFigures(location: Location, units: readonly LocationUnit[], contents: Level): LocationUnitFigures {
  const { sim, capacity } = location;
  const { scheduledTime, share, timeIn } = timesOf(sim, units);
  const entries = sumOf(units, (unit) => unit.entries);
  const occupancy = contents.area(sim.clock);
  const load = location.spaceUsed?.(units) ?? occupancy;
  const [idle, down, downOccupied] = [share(states.idle), share(states.down), share(states.downOccupied)];
  return {
    scheduledTime: sim.toTime(scheduledTime),
    capacity: capacity * units.length,
    entries,
    averageTimePerEntry: averageTime(sim, occupancy, entries),
    averageContents: ratioOf(occupancy, measuredTime(sim)),
    maximumContents: contents.maximum,
    currentContents: contents.value,
    utilization: ratioOf(
      Math.max(0, load - timeIn(states.unscheduledLoad)),
      (location.spaceUsed ? 1 : capacity) * scheduledTime,
    ),
    states:
      capacity > 1
        ? {
            empty: idle + down,
            partlyFull: share(states.partlyFull) + downOccupied,
            full: share(states.full),
            down: down + downOccupied,
          }
        : {
            operation: share(states.working),
            setup: share(states.setup),
            idle,
            waiting: share(states.waiting),
            blocked: share(states.blocked),
            down,
          },
  };
}

function locationFigures(location: Location): LocationFigures {
  const { units, contents, failedArrivals } = location;
  return {
    ...placeFigures(location, units, contents),
    failedArrivals: sumOf(failedArrivals?.values() ?? [], (count) => count),
    byUnit: byName(units.length > 1 ? units : [], (unit) => placeFigures(location, [unit], unit.contents)),
  };
}

function entityFigures(sim: Simulation, type: EntityType): EntityFigures {
  const { inSystem, doors } = type;
  const { count, timeInSystem, movingTime, waitingTime, operatingTime, blockedTime } = type.exits;
  return {
    exits: count,
    inSystem: inSystem.value,
    averageInSystem: ratioOf(inSystem.area(sim.clock), measuredTime(sim)),
    averageTimeInSystem: averageTime(sim, timeInSystem, count),
    timeInSystemPercentiles: type.exits.timesInSystem.percentiles(count, (ticks) => sim.toTime(ticks)),
    averageTimeInMoveLogic: averageTime(sim, movingTime, count),
    averageTimeWaiting: averageTime(sim, waitingTime, count),
    averageTimeInOperation: averageTime(sim, operatingTime, count),
    averageTimeBlocked: averageTime(sim, blockedTime, count),
    states: {
      moveLogic: ratioOf(movingTime, timeInSystem),
      waiting: ratioOf(waitingTime, timeInSystem),
      operation: ratioOf(operatingTime, timeInSystem),
      blocked: ratioOf(blockedTime, timeInSystem),
    },
    failedArrivals: byName([...doors], (location) => location.failedArrivals?.get(type) ?? 0),
  };
}

/** Gives a model that has resources their figures. */
export function measureResources(sim: Simulation): void {
  sim.part(Period).ledgers.unshift({
    restart: () => restartResources(sim),
    report(figures) {
      figures.resources = byName(sim.resources, resourceFigures);
      figures.resourceGroups = byName(sim.definition.resourceGroups, (group) =>
        poolFigures(sim, unitsOfGroup(sim, group)),
      );
    },
  });
}

export function unitsOfGroup({ resources }: Simulation, { members }: ResourceGroup): ResourceUnit[] {
  return resources.flatMap(({ name, units }) => (members.includes(name) ? units : []));
}

function restartResources({ resources, clock }: Simulation): void {
  for (const resource of resources) {
    resource.inUse.restart(clock);
    resource.timesUsed = resource.inUse.value;
    for (const unit of resource.units) {
      unit.times.restart(clock);
      unit.timesUsed = unit.state === states.working ? 1 : 0;
    }
  }
}

export function poolFigures(sim: Simulation, units: readonly ResourceUnit[]): ResourcePoolFigures {
  const { scheduledTime, timeIn, share } = timesOf(sim, units);
  const workTime = timeIn(states.working);
  const timesUsed = sumOf(units, (unit) => unit.timesUsed);
  return {
    units: units.length,
    scheduledTime: sim.toTime(scheduledTime),
    workTime: sim.toTime(workTime),
    timesUsed,
    averageTimePerUse: averageTime(sim, workTime, timesUsed),
    utilization: ratioOf(workTime, scheduledTime),
    states: { inUse: share(states.working), idle: share(states.idle), down: share(states.down) },
  };
}

function resourceFigures({ sim, units }: Resource): ResourceFigures {
  const byUnit = byName(units.length > 1 ? units : [], (unit) => poolFigures(sim, [unit]));
  return { ...poolFigures(sim, units), byUnit };
}

/** Gives a model that has variables their figures. */
export function measureVariables(sim: Simulation): void {
  sim.part(Period).ledgers.unshift({
    restart: () => restartVariables(sim),
    report(figures) {
      figures.variables = byName(sim.variables, variableFigures);
    },
  });
}

function restartVariables({ variables, clock }: Simulation): void {
  for (const variable of variables) {
    variable.restart(clock);
    variable.changes = 0;
    variable.observations = 0;
    variable.observedSum = 0;
  }
}

function variableFigures(variable: Variable): VariableFigures {
  const { sim, value, minimum, maximum, changes, lastChange, observations, observedSum } = variable;
  const elapsed = measuredTime(sim);
  return {
    value,
    average: elapsed > 0 ? variable.area(sim.clock) / elapsed : value,
    minimum,
    maximum,
    changes,
    averageTimePerChange: averageTime(sim, lastChange - sim.part(Period).start, changes),
    observations,
    averageObservation: ratioOf(observedSum, observations),
  };
}
