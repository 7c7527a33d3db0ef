// The figures of resources that move, and of the nodes that they pass.
import type { ResourceUnit } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";
import { ratioOf, sumOf, timesOf, unitsOfGroup } from "../../results/collect.js";
import type { Figures, ResourceFigures, ResourcePoolFigures } from "../../results/figures.js";
import { type Ledger, Period } from "../../results/period.js";
import { Networks } from "../networks/network.js";
import { Fleets } from "./fleet.js";
import type { Logbook, Phase } from "./vehicle.js";

export function keepTravelFigures(sim: Simulation): void {
  sim.part(TravelLedger);
}

class TravelLedger implements Ledger {
  constructor(readonly sim: Simulation) {
    sim.part(Period).ledgers.push(this);
  }

  restart(): void {
    const { sim } = this;
    for (const log of sim.resources.flatMap(({ units }) => logsOf(sim, units))) log.restart(sim.clock);
    for (const node of sim.part(Networks).all.flatMap(({ nodes }) => nodes)) {
      node.entries = 0;
      node.blockedEntries = 0;
    }
  }

  report(figures: Figures): void {
    const { sim } = this;
    const { byResource } = sim.part(Fleets);
    const moving = sim.resources.filter(({ index }) => byResource[index]);
    for (const { name, units } of moving) {
      const own = figures.resources[name] as ResourceFigures;
      addTravel(sim, own, units);
      if (units.length === 1) continue;
      for (const unit of units) addTravel(sim, own.byUnit[unit.name] as ResourcePoolFigures, [unit]);
    }
    for (const group of sim.definition.resourceGroups) {
      if (!moving.some(({ name }) => group.members.includes(name))) continue;
      addTravel(sim, figures.resourceGroups[group.name] as ResourcePoolFigures, unitsOfGroup(sim, group));
    }
    for (const network of sim.part(Networks).all.filter(({ isPassing }) => !isPassing)) {
      figures.nodes ??= {};
      for (const { name, entries, blockedEntries } of network.nodes) {
        figures.nodes[`${network.name}.${name}`] = { entries, blockedEntries };
      }
    }
  }
}

function logsOf(sim: Simulation, units: readonly ResourceUnit[]): Logbook[] {
  return units.flatMap((unit) => sim.part(Fleets).vehicleOf(unit)?.log ?? []);
}

/** The plant counts travel to use as use, and travel to park as idle. This takes them out. */
function addTravel(sim: Simulation, pool: ResourcePoolFigures, units: readonly ResourceUnit[]): void {
  const logs = logsOf(sim, units);
  const ticksIn = (phase: Phase): number => sumOf(logs, (log) => log.timeIn(phase, sim.clock));
  const whole = timesOf(sim, units).present;
  const { inUse, idle } = pool.states;
  const travelToUse = Math.min(ratioOf(ticksIn("toUse") + ticksIn("pickup"), whole), inUse);
  // A unit may still be parking when its shift is over, and that time is in no state.
  const travelToPark = Math.min(ratioOf(ticksIn("toPark"), whole), idle);
  pool.states = { ...pool.states, inUse: inUse - travelToUse, idle: idle - travelToPark, travelToUse, travelToPark };
  const emptyTime = sim.toTime(ticksIn("toUse"));
  const tripsToPark = sumOf(logs, (log) => log.tripsToPark);
  const blockedTicks = sumOf(logs, ({ blocked }) => blocked.area(sim.clock));
  pool.averageTimePerUse = ratioOf(Math.max(pool.workTime - emptyTime, 0), pool.timesUsed);
  pool.averageTravelToUse = ratioOf(emptyTime, pool.timesUsed);
  pool.tripsToPark = tripsToPark;
  pool.averageTravelToPark = ratioOf(sim.toTime(ticksIn("toPark")), tripsToPark);
  pool.blockedInTravel = ratioOf(blockedTicks, whole);
  pool.distance = sumOf(logs, ({ distance }) => distance);
}
