// The figures of resources that move, and of the nodes that they pass.
import type { Resource } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Figures, ResourceFigures, ResourcePoolFigures } from "../../results/figures.js";
import { type Ledger, Period } from "../../results/period.js";
import { Networks } from "../networks/network.js";
import { Fleets } from "./fleet.js";
import type { Logbook, Phase } from "./logbook.js";

export function keepTravelFigures(sim: Simulation): void {
  sim.part(TravelLedger);
}

class TravelLedger implements Ledger {
  constructor(readonly sim: Simulation) {
    sim.part(Period).ledgers.push(this);
  }

  restart(): void {
    const { sim } = this;
    for (const log of sim.resources.flatMap((resource) => this.#logsOf(resource))) log.restart(sim.clock);
    for (const node of sim.part(Networks).all.flatMap(({ nodes }) => nodes)) {
      node.entries = 0;
      node.blockedEntries = 0;
    }
  }

  report(figures: Figures): void {
    const { sim } = this;
    const moving = sim.resources.filter(({ index }) => sim.part(Fleets).byResource[index]);
    for (const resource of moving) {
      const own = figures.resources[resource.name] as ResourceFigures;
      const logs = this.#logsOf(resource);
      addTravel(sim, own, logs);
      for (const [index, unit] of Object.values(own.byUnit).entries())
        addTravel(sim, unit, logs.slice(index, index + 1));
    }
    for (const { name, members } of sim.definition.resourceGroups) {
      const logs = moving.flatMap((resource) => (members.includes(resource.name) ? this.#logsOf(resource) : []));
      if (logs.length > 0) addTravel(sim, figures.resourceGroups[name] as ResourcePoolFigures, logs);
    }
    const nodes = sim
      .part(Networks)
      .all.flatMap((network) =>
        network.isPassing
          ? []
          : network.nodes.map(({ name, entries, blockedEntries }) => [
              `${network.name}.${name}`,
              { entries, blockedEntries },
            ]),
      );
    if (nodes.length > 0) figures.nodes = Object.fromEntries(nodes);
  }

  #logsOf({ index }: Resource): Logbook[] {
    return this.sim.part(Fleets).byResource[index]?.vehicles.map(({ log }) => log) ?? [];
  }
}

/** The plant counts travel to use as use, and travel to park as idle. This takes them out. */
function addTravel(sim: Simulation, pool: ResourcePoolFigures, logs: readonly Logbook[]): void {
  const total = (figure: (log: Logbook) => number): number => logs.reduce((sum, log) => sum + figure(log), 0);
  const timeIn = (phase: Phase): number => sim.toTime(total((log) => log.timeIn(phase, sim.clock)));
  const per = (amount: number, count: number): number => (count > 0 ? Math.max(amount, 0) / count : 0);
  const { states, workTime, timesUsed, scheduledTime } = pool;
  // The time that the states are shares of, which overtime adds to.
  const whole = states.inUse > 0 ? workTime / states.inUse : scheduledTime;
  const travelToUse = per(timeIn("toUse") + timeIn("pickup"), whole);
  const travelToPark = per(timeIn("toPark"), whole);
  pool.states = {
    ...states,
    inUse: Math.max(states.inUse - travelToUse, 0),
    idle: Math.max(states.idle - travelToPark, 0),
    travelToUse,
    travelToPark,
  };
  pool.averageTimePerUse = per(workTime - timeIn("toUse"), timesUsed);
  pool.averageTravelToUse = per(timeIn("toUse"), timesUsed);
  pool.averageTravelToPark = per(
    timeIn("toPark"),
    total(({ tripsToPark }) => tripsToPark),
  );
  pool.blockedInTravel = per(sim.toTime(total(({ blocked }) => blocked.area(sim.clock))), whole);
  pool.distance = total(({ distance }) => distance);
}
