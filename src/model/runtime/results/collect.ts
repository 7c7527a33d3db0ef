import type { Level } from "../kernel/level.js";
import { zeros } from "../kernel/numbers.js";
import type { EntityType } from "../plant/entity.js";
import type { Location, LocationUnit } from "../plant/location.js";
import type { Resource, ResourceUnit } from "../plant/resource.js";
import type { Simulation } from "../plant/simulation.js";
import { type State, stateCount, states } from "../plant/states.js";
import type { Variable } from "../plant/variable.js";
import type {
  EntityFigures,
  Figures,
  LocationFigures,
  LocationUnitFigures,
  ResourceFigures,
  ResourcePoolFigures,
  VariableFigures,
} from "./figures.js";
import { Period } from "./period.js";

export function collectFigures(sim: Simulation): Figures {
  const unitsOf = (members: readonly string[]): ResourceUnit[] =>
    sim.resources.flatMap(({ name, units }) => (members.includes(name) ? units : []));
  const figures = {
    clock: sim.toTime(sim.clock),
    measuredTime: sim.toTime(measuredTime(sim)),
    variables: byName(sim.variables, variableFigures),
    locations: byName(sim.locations, locationFigures),
    resources: byName(sim.resources, resourceFigures),
    resourceGroups: byName(sim.definition.resourceGroups, ({ members }) => poolFigures(sim, unitsOf(members))),
    entities: byName(sim.entityTypes, (type) => entityFigures(sim, type)),
    logs: {},
  };
  for (const ledger of sim.part(Period).ledgers) ledger.report(figures);
  return figures;
}

function measuredTime(sim: Simulation): number {
  return sim.clock - sim.part(Period).start;
}

function ratioOf(total: number, count: number): number {
  return count > 0 ? total / count : 0;
}

/** In the model's unit. */
function averageTime(sim: Simulation, ticks: number, count: number): number {
  return sim.toTime(ratioOf(ticks, count));
}

function sumOf<Row>(rows: Iterable<Row>, term: (row: Row) => number): number {
  let sum = 0;
  for (const row of rows) sum += term(row);
  return sum;
}

function byName<Row extends { readonly name: string }, Value>(
  rows: readonly Row[],
  figures: (row: Row) => Value,
): Record<string, Value> {
  return Object.fromEntries(rows.map((row) => [row.name, figures(row)]));
}

/** The times of some units together. */
function timesOf(sim: Simulation, units: readonly (LocationUnit | ResourceUnit)[]) {
  const totals = zeros(stateCount);
  for (const { times, state } of units) times.addTo(totals, state, sim.clock);
  const timeIn = (state: State): number => totals[state] as number;
  const offSchedule = timeIn(states.offSchedule);
  // Subtracting from a unit that was never on schedule could leave a rounding error to divide by.
  const wasScheduled = totals.some((time, state) => state !== states.offSchedule && time > 0);
  const present = wasScheduled ? units.length * measuredTime(sim) - offSchedule : 0;
  const overtime = timeIn(states.overtime);
  const scheduledTime = overtime > 0 ? Math.abs(Math.round(present - overtime)) : present;
  return { scheduledTime, timeIn, share: (state: State): number => ratioOf(timeIn(state), present) };
}

/** Of a location or one of its units. `contents` counts the entities in all of `units`. */
export function placeFigures(location: Location, units: readonly LocationUnit[], contents: Level): LocationUnitFigures {
  const { sim, capacity } = location;
  const { scheduledTime, share } = timesOf(sim, units);
  const entries = sumOf(units, (unit) => unit.entries);
  const occupancy = contents.area(sim.clock);
  const [idle, down] = [share(states.idle), share(states.down)];
  return {
    scheduledTime: sim.toTime(scheduledTime),
    capacity: capacity * units.length,
    entries,
    averageTimePerEntry: averageTime(sim, occupancy, entries),
    averageContents: ratioOf(occupancy, measuredTime(sim)),
    maximumContents: contents.maximum,
    currentContents: contents.value,
    utilization: location.spaceUsed
      ? ratioOf(location.spaceUsed(units), scheduledTime)
      : ratioOf(occupancy, capacity * scheduledTime),
    states:
      capacity > 1
        ? { empty: idle + down, partlyFull: share(states.partlyFull), full: share(states.full), down }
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
