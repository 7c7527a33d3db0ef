// ACCUM, COMBINE, GROUP and MATCH, which wait for company; UNGROUP and UNLOAD, which part it.

import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { numberText, toQuantity } from "../../kernel/numbers.js";
import type { Steps } from "../../kernel/task.js";
import { type Actor, type Field, type Obstacle, type Wait, wake } from "../../plant/actor.js";
import { type Entity, type EntityType, entityOf, renewEntity } from "../../plant/entity.js";
import { giveHoldings, passHoldings } from "../../plant/holdings.js";
import { beginJourney, dispose, findRecord, restartJourney } from "../../plant/journey.js";
import type { LocationUnit } from "../../plant/location.js";
import type { ProcessRecord } from "../../plant/records.js";
import type { Simulation } from "../../plant/simulation.js";
import { spawn, swapEntities, takeSpare } from "../../plant/spares.js";
import { absorb, alight, type Cargo, cargoIn, cargoOf, ownEntity, sharePlace, stow, widenBerth } from "./cargo.js";
import { passes } from "./docks.js";
import { leaveRecord, renameEntity } from "./offspring.js";

/** Those who wait at one statement, oldest first. They are counted apart for each unit and each process record. */
interface Gathering {
  readonly companies: Map<LocationUnit | undefined, Map<ProcessRecord | undefined, Actor[]>>;
  /** Batches that a count of 0 has closed, by the last member, who is about to wake. */
  readonly closed: Map<Actor, Actor[]>;
}

export function addGathering(): Gathering {
  return { companies: new Map(), closed: new Map() };
}

function companyAt({ companies }: Gathering, { here, record }: Actor): Actor[] {
  if (!companies.has(here)) companies.set(here, new Map());
  const byRecord = companies.get(here) as Map<ProcessRecord | undefined, Actor[]>;
  if (!byRecord.has(record)) byRecord.set(record, []);
  return byRecord.get(record) as Actor[];
}

/** The wait of an entity for others to come. */
export class Vigil implements Wait {
  readonly isForCompany = true;

  constructor(readonly describe: () => string) {}

  obstacles(): Obstacle[] {
    return ["any entity"];
  }
}

function awaitEntity(task: Actor, site: Site, describe: () => string): void {
  task.site = site;
  task.awaiting = new Vigil(describe);
  task.here?.location.contest?.noteGathering();
}

/** Ends the wait of one whose company has come. In a unit that is down, it goes on when that is back. */
function letGo(task: Actor): void {
  const unit = entityOf(task).place;
  if (unit?.isDown) unit.location.contest?.wakeWhenUp(task, unit);
  else wake(task);
}

/** Adds a newcomer. If that makes `count` or more, returns all of them; else the newcomer must yield. */
function gather(task: Actor, site: Site, company: Actor[], count: number, statement: string): Actor[] | undefined {
  if (company.push(task) >= count) return company.splice(0);
  awaitEntity(
    task,
    site,
    () => `a batch of ${withCommas(count)} to ${statement}, with ${withCommas(company.length)} there`,
  );
  return undefined;
}

/** ACCUM. Returns true if the caller must yield. */
export function accumulate(task: Actor, site: Site, gathering: Gathering, size: number): boolean {
  const count = toQuantity(size, site);
  const { name, capacity } = (task.here as LocationUnit).location;
  if (count > capacity) {
    throw new Fault(
      "out-of-range",
      `ACCUM asks for ${withCommas(count)}, but ${name} holds only ${withCommas(capacity)}.`,
      site,
    );
  }
  const batch = gather(task, site, companyAt(gathering, task), count, "ACCUM");
  if (batch?.length === 1) return false;
  batch?.forEach(letGo);
  return true;
}

/** Those who wait at a MATCH on one attribute, by its value. Two equal values make a pair at once. */
export function addUnmatched(): Map<number, Actor> {
  return new Map();
}

/** MATCH. The caller yields. */
export function matchEntity(task: Actor, site: Site, unmatched: Map<number, Actor>, attribute: number): void {
  const value = entityOf(task).attributes[attribute] as number;
  const partner = unmatched.get(value);
  if (partner) {
    unmatched.delete(value);
    letGo(partner);
    wake(task);
  } else {
    unmatched.set(value, task);
    awaitEntity(task, site, () => `a MATCH on the value ${numberText(value)}`);
  }
}

/**
 * Gathers for COMBINE or GROUP, and returns the batch to its last member. A count of 0 is skipped by the newcomer, but
 * like any count below the number waiting, it lets those go. Others are resumed only if UNGROUP lets them out again.
 */
function* gatherBatch(
  task: Actor,
  site: Site,
  gathering: Gathering,
  size: number,
  statement: string,
): Steps<Actor[] | "skipped" | "released"> {
  ownEntity(task, statement, site);
  const count = toQuantity(size, site);
  const company = companyAt(gathering, task);
  if (count === 0) {
    const batch = company.splice(0);
    const last = batch.at(-1);
    if (last) {
      gathering.closed.set(last, batch);
      letGo(last);
    }
    return "skipped";
  }
  const full = gather(task, site, company, count, statement);
  if (full) return full;
  yield;
  const batch = gathering.closed.get(task);
  gathering.closed.delete(task);
  return batch ?? "released";
}

/** Puts the entity of `keeper` on the last member's actor, in the places of the batch, as `remove` takes each away. */
function merge(task: Actor, batch: readonly Actor[], keeper: Actor, remove: (member: Actor) => void, site: Site): void {
  const unit = task.here as LocationUnit;
  const { taken } = unit;
  sharePlace(entityOf(task), entityOf(keeper));
  keeper.here = unit;
  keeper.record = undefined;
  swapEntities(task, beginJourney(keeper, findRecord, site));
  passHoldings(task, keeper);
  for (const member of batch) remove(member === task ? keeper : member);
  widenBerth(entityOf(task), taken - unit.taken);
}

function spawnShell(sim: Simulation, type: EntityType, attributes: readonly number[]): Actor {
  const task = takeSpare(sim, type, attributes);
  renewEntity(sim, entityOf(task));
  entityOf(task).isNameless = true;
  return task;
}

/** COMBINE. */
export function* combineEntities(
  task: Actor,
  site: Site,
  gathering: Gathering,
  size: number,
  type?: EntityType,
): Steps {
  const batch = yield* gatherBatch(task, site, gathering, size, "COMBINE");
  if (typeof batch === "string") return;
  if (batch.length === 1) {
    if (type) yield* renameEntity(task, site, type);
    return;
  }
  const last = entityOf(task);
  const result = spawn(task.sim, type ?? last.type, last.attributes);
  merge(task, batch, result, (member) => absorb(member, task, site), site);
  if (type) yield* leaveRecord(task, site);
}

/** GROUP. Returns true to a member that an UNGROUP further on in the same logic has let out. */
export function* groupEntities(
  task: Actor,
  site: Site,
  gathering: Gathering,
  size: number,
  type?: EntityType,
): Steps<boolean> {
  const batch = yield* gatherBatch(task, site, gathering, size, "GROUP");
  if (typeof batch === "string") return batch === "released";
  const { sim, record } = task;
  const members = batch.map(entityOf);
  const keeper = type
    ? spawn(sim, type, sim.blankAttributes)
    : spawnShell(sim, entityOf(task).type, (members[0] as Entity).attributes);
  const shell = entityOf(keeper);
  const cargo = cargoOf(shell);
  cargo.members = members;
  if (!type) cargo.origin = { gathering, record };
  merge(task, batch, keeper, (member) => stow(member, shell), site);
  if (type) yield* leaveRecord(task, site);
  return false;
}

/** Sets an entity down in the place of its carrier. Unless it `resumes`, it runs the next record for its type. */
function letOut(entity: Entity, carrier: Entity, { here, record }: Actor, resumes: boolean): void {
  const task = entity.task as Actor;
  task.here = here;
  task.record = record;
  if (!resumes) restartJourney(task);
  sharePlace(carrier, entity);
  wake(task);
}

/** UNGROUP. `gathering` is that of a GROUP earlier in the same logic, whose members go on from here. */
export function* ungroup(task: Actor, site: Site, isLifo: boolean, gathering?: Gathering): Steps {
  const shell = ownEntity(task, "UNGROUP", site);
  const cargo = cargoIn(shell);
  if (!cargo?.members[0]) return;
  const resumes =
    gathering !== undefined && cargo.origin?.gathering === gathering && cargo.origin.record === task.record;
  task.sim.onChange?.("ungroup", shell);
  cargo.members.forEach(alight);
  const holdings = task.holdings?.splice(0) ?? [];
  const shellTask = resumes ? returnToTask(cargo.members.at(-1) as Entity, task) : task;
  const members = isLifo ? cargo.members.toReversed() : cargo.members;
  inherit(members[0] as Entity, cargo);
  giveHoldings((members[0] as Entity).task as Actor, holdings);
  for (const member of members) letOut(member, shell, task, resumes);
  shell.cargo = undefined;
  dispose(shellTask, site);
  yield;
}

/** Undoes the change of actors in `merge`, and returns the one that is left with the shell. */
function returnToTask(member: Entity, task: Actor): Actor {
  const keeper = member.task as Actor;
  passHoldings(keeper, task);
  swapEntities(keeper, task);
  return keeper;
}

/** What was loaded on a shell passes to the first member out. */
function inherit(heir: Entity, { load }: Cargo): void {
  for (const entity of load) {
    stow(alight(entity).task as Actor, heir);
    cargoOf(heir).load.push(entity);
    (entity.task as Actor).sim.onChange?.("board", { entity, other: heir });
  }
}

/** UNLOAD. */
export function* unload(task: Actor, site: Site, count: number, test?: Field): Steps {
  const carrier = ownEntity(task, "UNLOAD", site);
  const load = cargoIn(carrier)?.load ?? [];
  let left = toQuantity(count, site);
  let kept = 0;
  let seen = 0;
  for (; seen < load.length && left > 0; seen++) {
    const entity = load[seen] as Entity;
    const passenger = entity.task as Actor;
    passenger.here = task.here;
    if (!test || passes(test, passenger)) {
      task.sim.onChange?.("unload", { entity, other: carrier });
      letOut(alight(entity), carrier, task, false);
      left--;
    } else {
      passenger.here = undefined;
      load[kept++] = entity;
    }
  }
  load.splice(kept, seen - kept);
  if (seen === kept) return;
  wake(task);
  yield;
}
