import type { ResourceGroup } from "../plant/header.js";
import type { Resource, ResourceUnit } from "../plant/resource.js";
import type { Simulation } from "../plant/simulation.js";
import { states } from "../plant/states.js";
import type { ResourceFigures, ResourcePoolFigures } from "./figures.js";
import { byName } from "./figures.js";
import { averageTime, ratioOf, sumOf, timesOf } from "./measures.js";
import { Period } from "./period.js";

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
