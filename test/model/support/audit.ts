// The laws that every run must keep, checked from inside the kernel.

import { expect } from "vitest";
import { Offer } from "../../../src/model/runtime/features/assembly/docks.js";
import { Actor } from "../../../src/model/runtime/plant/actor.js";
import { Entity, operating } from "../../../src/model/runtime/plant/entity.js";
import { hasPlaceFor } from "../../../src/model/runtime/plant/occupancy.js";
import type { Simulation } from "../../../src/model/runtime/plant/simulation.js";
import { spawn } from "../../../src/model/runtime/plant/spares.js";
import { states } from "../../../src/model/runtime/plant/states.js";
import { createModel } from "../../../src/model/runtime/study/model.js";
import { definitionOf } from "./backends.js";
import { brokenLawOfBelts, followersOn } from "./belt-laws.js";
import { field } from "./field.js";

function ensure(holds: boolean, law: string) {
  if (!holds) throw new Error(`Broken: ${law}`);
}

/** Recounts from the tasks what the locations and resources keep count of. */
export function audit(sim: Simulation) {
  const tasks = sim.tasks.items;
  const entities = new Set(tasks.flatMap((task) => field(task, "entity") ?? []));
  const titles = tasks.flatMap((task) => [
    ...(field(task, "holdings") ?? []),
    ...[field(task, "duty", "holding") ?? []].flat(),
  ]);
  for (const resource of sim.resources) {
    const held = titles.filter((title) => title.isOwned && title.unit.resource === resource);
    ensure(held.length + resource.freeUnits === resource.units.length, "resource units are conserved");
    ensure(
      held.filter(({ state }) => state === states.working).length === resource.inUse.value,
      "units in use are counted",
    );
  }
  for (const unit of sim.locations.flatMap(({ units }) => units)) {
    const followers = followersOn(unit);
    // A stop takes a conveyor's followers out of its counts without touching them.
    const isStopped = field(unit, "track", "stoppedAt") !== undefined;
    const present = [...entities].filter((entity) => entity.place === unit && !(isStopped && followers.has(entity)));
    const inbound = tasks.filter(({ target }) => target === unit);
    const berths = new Set(present.flatMap((entity) => field(entity, "berth") ?? []));
    const places =
      present.filter(({ berth }) => !berth).length + [...berths].reduce((sum, berth) => sum + berth.places, 0);
    for (const berth of berths) {
      ensure(
        berth.places > 0 && present.filter((entity) => entity.berth === berth).length === berth.sharers,
        "sharers are counted",
      );
    }
    ensure(places === unit.contents.value, "contents are counted");
    ensure(
      !field(unit, "occupants") ||
        present.filter((entity) => !followers.has(entity)).length === unit.occupants.items.length,
      "occupants are listed",
    );
    ensure(places + inbound.length === unit.taken && unit.taken <= unit.location.capacity, "places are conserved");
    ensure(present.filter(({ activity }) => activity === operating).length === unit.operating, "operation is counted");
    ensure(
      !field(unit, "isDown") || inbound.length + unit.operating === 0,
      "nothing enters or works in a unit that is down",
    );
  }
  for (const type of sim.entityTypes) {
    const counted = [...entities].filter((entity) => entity.type === type && !entity.isStandIn && !entity.isNameless);
    ensure(counted.length === type.inSystem.value, "the entities of each type are counted");
  }
  const carried = [...entities].flatMap((entity) =>
    ["members", "load"].flatMap((part) => field(entity, "cargo", part) ?? []),
  );
  ensure(new Set(carried).size === carried.length, "nothing is carried twice");
  ensure(
    carried.every((entity) => entities.has(entity) && !entity.place && !field(entity.task, "isScheduled")),
    "what is carried sleeps",
  );
  ensure(entities.size === sim.population, "entities are conserved");
  const broken = brokenLawOfBelts(sim);
  ensure(!broken, broken);
}

export function runAudited(source: string, seed: number, runLength?: number) {
  const definition = definitionOf(source);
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

export function expectLaws(source: string, seed: number, { result, sim }: ReturnType<typeof runAudited>) {
  for (const { maximumContents, capacity } of Object.values(result.locations)) {
    expect(maximumContents).toBeLessThanOrEqual(capacity);
  }
  for (const row of [...Object.values(result.locations), ...Object.values(result.resources)]) {
    const { utilization, scheduledTime, overtime = 0 } = row;
    expect(utilization).toBeGreaterThanOrEqual(0);
    expect(utilization).toBeLessThanOrEqual(1 + 1e-9 + (overtime && overtime / scheduledTime));
  }
  // Nobody is forgotten: whoever still queues could not be served.
  for (const location of sim.locations) {
    const front = field(location, "front");
    const entrant = front?.item.task.entity.type;
    if (front) expect(hasPlaceFor(location, front.priority, front.order, entrant)).toBe(false);
  }
  for (const task of sim.tasks.items) {
    for (let held = field(task, "claim", "enlistments"); held; held = field(held, "next")) {
      if (!(held instanceof Offer)) continue;
      for (let ticket = field(held, "bucket", "calls", "first"); ticket; ticket = field(ticket, "behind"))
        expect(ticket.item.test).toBeDefined();
    }
  }
  for (const line of sim.resources.flatMap((resource) => [
    field(resource, "line"),
    ...(field(resource, "jointLines") ?? []),
  ])) {
    expect(field(line, "first")?.item.canBeServed() ?? false).toBe(false);
  }
  for (const line of sim.resources.flatMap((resource) => field(resource, "contest", "lines") ?? [])) {
    expect(field(line, "claimants", "first")?.item.canBeServed() ?? false).toBe(false);
  }
  // Those reported as stuck are still there much later.
  const deadlock = result.warnings.find((warning) => field(warning, "code") === "deadlock");
  if (deadlock) {
    const stuck = Number(/\d+/.exec(deadlock.message)[0]);
    expect(runAudited(source, seed, 400).sim.population).toBeGreaterThanOrEqual(stuck);
  }
  for (const row of Object.values(result.entities)) {
    if (field(row, "averageTimeInSystem") > 0)
      expect(Object.values(row.states).reduce((sum, share) => sum + share)).toBeCloseTo(1, 9);
  }
  expect(runAudited(source, seed).result).toEqual(result);
  expectSparesAsNew(sim);
}

/** A task or an entity that is used again keeps nothing of its past, but for what is always set before it is read. */
function expectSparesAsNew(sim: Simulation) {
  const [type] = sim.entityTypes;
  const attributes = sim.blankAttributes.map(() => 7);
  const fresh = new Actor(sim, new Entity(type, attributes), undefined);
  const differences = (used: object, unused: object) =>
    Object.keys(unused).filter((field) => used[field] !== unused[field]);
  while (field(sim, "firstSpare")) {
    const task = spawn(sim, type, attributes);
    const setBeforeUse = "ranAt time residue order slot site step locals remaining here source record".split(" ");
    const reused = ["entity", "principal", "claim", "demand", "holdings"];
    expect([...setBeforeUse, ...reused]).toEqual(expect.arrayContaining(differences(task, fresh)));
    expect(["id", "task", "slot", "attributes", "createdAt", "countedUntil", "passage", "account"]).toEqual(
      expect.arrayContaining(differences(task.entity, fresh.entity)),
    );
    expect([task.entity.attributes, task.holdings ?? [], field(task, "claim", "isCompeting") ?? false]).toEqual([
      attributes,
      [],
      false,
    ]);
  }
}
