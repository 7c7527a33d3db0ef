import fc from "fast-check";
import { expect, test } from "vitest";
import { compileVariant } from "../../src/model/compile.js";
import { Alarm, EventQueue } from "../../src/model/runtime/kernel/events.js";
import type { Simulation } from "../../src/model/runtime/kernel/simulation.js";
import { WaitingLine } from "../../src/model/runtime/kernel/waiting-line.js";
import { createModel } from "../../src/model/runtime/run/model.js";
import { SourceFile } from "../../src/source/source-file.js";
import { randomShop } from "./support/random-models.js";

const numRuns = Number(process.env.MEXEC_RUNS ?? 150);

function ensure(holds: boolean, law: string) {
  if (!holds) throw new Error(`Broken: ${law}`);
}

/** Recounts from the tasks what the locations and resources keep count of. */
function audit(sim: Simulation) {
  const tasks = sim.tasks.items;
  const entities = new Set(tasks.flatMap(({ entity }) => entity ?? []));
  const titles = tasks.flatMap((task) => [
    ...(task.holdings ?? []),
    ...(task.downtimeHolding ? [task.downtimeHolding] : []),
  ]);
  for (const resource of sim.resources) {
    const held = titles.filter((title) => title.isOwned && title.unit.resource === resource);
    ensure(held.length + resource.freeUnits === resource.units.length, "resource units are conserved");
    ensure(held.filter(({ downtime }) => !downtime).length === resource.inUse.value, "units in use are counted");
  }
  for (const unit of sim.locations.flatMap(({ units }) => units)) {
    const present = [...entities].filter(({ place }) => place === unit);
    const inbound = tasks.filter(({ target }) => target === unit);
    ensure(
      present.length + inbound.length === unit.taken && unit.taken <= unit.location.capacity,
      "places are conserved",
    );
    ensure(
      present.filter(({ activity }) => activity === "operating").length === unit.operating,
      "operation is counted",
    );
    ensure(!unit.isDown || unit.taken === 0, "a unit that is down is empty");
  }
  ensure(entities.size === sim.population, "entities are conserved");
}

function runAudited(source: string, seed: number, runLength?: number) {
  const { definition } = compileVariant(new SourceFile(source), new Map());
  let sim: Simulation;
  let latest = 0;
  const build: typeof definition.build = (...args) => {
    [sim] = args;
    return definition.build(...args);
  };
  const externals = {
    clock(now: number) {
      ensure(now >= latest, "time never goes back");
      latest = now;
      audit(sim);
    },
    waited: (asked: number, taken: number) => ensure(taken >= asked - 1e-9, "a wait is never cut short"),
    units: (owned: number, free: number, all: number) => ensure(free >= 0 && owned + free <= all, "units exist"),
    places: (contents: number, free: number, all: number) => ensure(free >= 0 && contents + free <= all, "capacity"),
  };
  const [result] = createModel({ ...definition, build }).run({ seed, externals, runLength }).replications;
  audit(sim);
  return { result, sim };
}

test("random shops keep the laws of conservation, and repeat with their seed", () => {
  let emptied = 0;
  fc.assert(
    fc.property(randomShop, fc.nat(), (source, seed) => {
      const { result, sim } = runAudited(source, seed);
      const types = Object.values(result.entities);
      const remaining = types.reduce((sum, { inSystem }) => sum + inSystem, 0);
      expect(types.reduce((sum, { exits }) => sum + exits, 0) + remaining).toBe(result.variables.Arrived.value);
      expect(result.variables.Arrived.value + result.locations.Source.failedArrivals).toBe(18);
      for (const { maximumContents, capacity } of Object.values(result.locations)) {
        expect(maximumContents).toBeLessThanOrEqual(capacity);
      }
      for (const { utilization } of [...Object.values(result.locations), ...Object.values(result.resources)]) {
        expect(utilization).toBeGreaterThanOrEqual(0);
        expect(utilization).toBeLessThanOrEqual(1 + 1e-9);
      }
      // Nobody is forgotten: whoever still queues could not be served.
      for (const { waiting } of sim.locations) {
        const ticket = waiting.first;
        for (const { location } of ticket?.item.options ?? []) {
          if (location?.waiting === waiting) expect(location.unitFor(ticket.priority, ticket.order)).toBeUndefined();
        }
      }
      for (const line of sim.resources.flatMap(({ lines }) => [...lines.values()])) {
        expect(line.first?.item.canAdvance ?? false).toBe(false);
      }
      // Those reported as stuck are still there much later.
      const stuck = Number(/^Deadlock: (\d+)/.exec(result.warnings[0]?.message)?.[1] ?? 0);
      if (stuck > 0) {
        const later = Object.values(runAudited(source, seed, 400).result.entities);
        expect(later.reduce((sum, { inSystem }) => sum + inSystem, 0)).toBeGreaterThanOrEqual(stuck);
      }
      if (remaining === 0) emptied++;
      expect(runAudited(source, seed).result).toEqual(result);
    }),
    { seed: 11, numRuns },
  );
  expect(emptied).toBeGreaterThan(numRuns / 4);
});

const operations = fc.array(fc.record({ removes: fc.boolean(), first: fc.nat(4), second: fc.nat(50) }), {
  size: "large",
});

test("a waiting line stays sorted by priority and age", () => {
  fc.assert(
    fc.property(operations, (steps) => {
      const line = new WaitingLine<number>();
      const tickets = [];
      steps.forEach(({ removes, first, second }, index) => {
        if (removes && tickets.length > 0) line.remove(tickets.splice(second % tickets.length, 1)[0]);
        else tickets.push(line.add(index, first, second * 10_000 + index));
      });
      const found = [];
      for (let ticket = line.first; ticket; ticket = ticket.behind) found.push(ticket.item);
      expect(found).toEqual(
        tickets.sort((a, b) => b.priority - a.priority || a.order - b.order).map(({ item }) => item),
      );
    }),
    { seed: 12 },
  );
});

test("events come out by time, and then in the order scheduled", () => {
  fc.assert(
    fc.property(operations, (steps) => {
      const queue = new EventQueue();
      const pending: Alarm[] = [];
      let clock = 0;
      for (const { removes, first, second } of steps) {
        if (!removes || pending.length === 0) {
          const alarm = new Alarm(() => {});
          pending.push(alarm);
          queue.schedule(alarm, clock + first, clock);
          continue;
        }
        pending.sort((left, right) => left.time - right.time);
        expect(queue.peek()).toBe(pending[0]);
        const index = first < 2 ? 0 : second % pending.length;
        if (first < 2) clock = pending[0].time;
        queue.cancel(pending.splice(index, 1)[0]);
      }
      expect(queue.size).toBe(pending.length);
    }),
    { seed: 13 },
  );
});
