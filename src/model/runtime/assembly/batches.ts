// ACCUM, COMBINE, GROUP and MATCH, which wait for company; UNGROUP and UNLOAD, which part it.
import {
  blankAttributes,
  createEntity,
  createShell,
  type Entity,
  type EntityType,
  entityOf,
  removeEntity,
} from "../flow/entity.js";
import { beginJourney, restartJourney } from "../flow/journey.js";
import type { LocationUnit } from "../flow/location.js";
import type { ProcessRecord } from "../flow/records.js";
import { Fault, type Site, withCommas } from "../kernel/fault.js";
import { endTask, type Field, type Steps, Task, wake } from "../kernel/task.js";
import { toQuantity } from "../logic/arithmetic.js";
import { numberText } from "../logic/text.js";
import { absorb, type Cargo, cargoOf, giveHoldings, ownEntity, stow, takeHoldings } from "./cargo.js";
import { passes } from "./docks.js";
import { goAfter, leaveRecord, renameEntity } from "./offspring.js";

/** Those who wait at one statement, oldest first. They are counted apart for each unit and each process record. */
export interface Gathering {
  readonly companies: Map<LocationUnit | undefined, Map<ProcessRecord | undefined, Task[]>>;
  /** Batches that a count of 0 has closed, by the last member, who is about to wake. */
  readonly closed: Map<Task, Task[]>;
}

export function addGathering(): Gathering {
  return { companies: new Map(), closed: new Map() };
}

function companyAt({ companies }: Gathering, { here, record }: Task): Task[] {
  const byRecord = companies.get(here) ?? new Map<ProcessRecord | undefined, Task[]>();
  const company = byRecord.get(record) ?? [];
  companies.set(here, byRecord.set(record, company));
  return company;
}

function awaitEntity(task: Task, site: Site, describe: () => string): void {
  task.site = site;
  task.awaiting = { describe, obstacles: () => ["any entity"], withdraw() {} };
}

/** Adds a newcomer. If that makes `count` or more, returns all of them; else the newcomer must yield. */
function gather(task: Task, site: Site, company: Task[], count: number, statement: string): Task[] | undefined {
  if (company.push(task) >= count) return company.splice(0);
  awaitEntity(
    task,
    site,
    () => `a batch of ${withCommas(count)} to ${statement}, with ${withCommas(company.length)} there`,
  );
  return undefined;
}

/** ACCUM. */
export function* accumulate(task: Task, site: Site, gathering: Gathering, size: number): Steps {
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
  if (batch?.length === 1) return;
  batch?.forEach(wake);
  yield;
}

/** MATCH. Two equal values make a pair at once, so at most one entity waits with each. */
export function* matchEntity(task: Task, site: Site, attribute: number): Steps {
  const { unmatched } = task.sim;
  const value = entityOf(task).attributes[attribute] as number;
  unmatched[attribute] ??= new Map();
  const waiting = unmatched[attribute];
  const partner = waiting.get(value);
  if (partner) {
    waiting.delete(value);
    wake(partner);
    return yield* goAfter(task);
  }
  waiting.set(value, task);
  awaitEntity(task, site, () => `a MATCH on the value ${numberText(value)}`);
  yield;
}

/**
 * Gathers for COMBINE or GROUP, and returns the batch to its last member. A count of 0 is skipped by the newcomer, but
 * like any count below the number waiting, it lets those go. Others are resumed only if UNGROUP lets them out again.
 */
function* gatherBatch(
  task: Task,
  site: Site,
  gathering: Gathering,
  size: number,
  statement: string,
): Steps<Task[] | "skipped" | "released"> {
  ownEntity(task, statement, site);
  const count = toQuantity(size, site);
  const company = companyAt(gathering, task);
  if (count === 0) {
    const batch = company.splice(0);
    const last = batch.at(-1);
    if (last) {
      gathering.closed.set(last, batch);
      wake(last);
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

/** Puts `result` on the task of the last member, in the places of the whole batch, as `remove` takes each away. */
function merge(task: Task, batch: readonly Task[], result: Entity, remove: (member: Task) => void, site: Site): void {
  const last = entityOf(task);
  const unit = task.here as LocationUnit;
  const { taken } = unit;
  last.place?.share(last, result);
  // Compiled logic is bound to its task, so it is the last member that changes tasks.
  const keeper = beginJourney(new Task(task.sim, last, unit), site);
  giveHoldings(keeper, takeHoldings(task));
  task.entity = result;
  result.task = task;
  for (const member of batch) remove(member === task ? keeper : member);
  result.place?.widen(result, taken - unit.taken);
}

/** COMBINE. */
export function* combineEntities(task: Task, site: Site, gathering: Gathering, size: number, type?: EntityType): Steps {
  const batch = yield* gatherBatch(task, site, gathering, size, "COMBINE");
  if (typeof batch === "string") return;
  if (batch.length === 1) {
    if (type) yield* renameEntity(task, site, type);
    return;
  }
  const last = entityOf(task);
  const result = createEntity(task.sim, type ?? last.type, last.attributes);
  merge(task, batch, result, (member) => absorb(member, task, site), site);
  if (type) yield* leaveRecord(task);
}

/** GROUP. Returns true to a member that an UNGROUP further on in the same logic has let out. */
export function* groupEntities(
  task: Task,
  site: Site,
  gathering: Gathering,
  size: number,
  type?: EntityType,
): Steps<boolean> {
  const batch = yield* gatherBatch(task, site, gathering, size, "GROUP");
  if (typeof batch === "string") return batch === "released";
  const { sim, record } = task;
  const members = batch.map(entityOf);
  const shell = type
    ? createEntity(sim, type, blankAttributes(sim))
    : createShell(sim, entityOf(task).type, (members[0] as Entity).attributes);
  const cargo = cargoOf(shell);
  cargo.members = members;
  if (!type) cargo.origin = { gathering, record };
  merge(task, batch, shell, (member) => stow(member, shell), site);
  if (type) yield* leaveRecord(task);
  return false;
}

/** Sets an entity down beside its carrier, whose place it shares. Unless it `resumes`, it runs the next record for its type. */
function letOut(entity: Entity, carrier: Entity, { here, record }: Task, resumes: boolean): void {
  const task = entity.task as Task;
  task.here = here;
  task.record = record;
  if (!resumes) restartJourney(task);
  carrier.place?.share(carrier, entity);
  wake(task);
}

/** UNGROUP. `gathering` is that of a GROUP earlier in the same logic, whose members go on from here. */
export function* ungroup(task: Task, site: Site, isLifo: boolean, gathering?: Gathering): Steps {
  const shell = ownEntity(task, "UNGROUP", site);
  const { cargo } = shell;
  if (!cargo?.members[0]) return;
  const resumes =
    gathering !== undefined && cargo.origin?.gathering === gathering && cargo.origin.record === task.record;
  const holdings = takeHoldings(task);
  if (resumes) returnToTask(cargo.members.at(-1) as Entity, task);
  else endTask(task);
  const members = isLifo ? cargo.members.toReversed() : cargo.members;
  inherit(members[0] as Entity, cargo);
  giveHoldings((members[0] as Entity).task as Task, holdings);
  for (const member of members) letOut(member, shell, task, resumes);
  shell.place?.unseat(shell);
  removeEntity(task.sim, shell);
  yield;
}

/** Undoes the change of tasks in `merge`. */
function returnToTask(member: Entity, task: Task): void {
  const keeper = member.task as Task;
  giveHoldings(task, takeHoldings(keeper));
  endTask(keeper);
  task.entity = member;
  member.task = task;
}

/** What was loaded on a shell passes to the first member out. */
function inherit(heir: Entity, { load }: Cargo): void {
  for (const entity of load) {
    stow(entity.task as Task, heir);
    cargoOf(heir).load.push(entity);
  }
}

/** UNLOAD. */
export function* unload(task: Task, site: Site, count: number, test?: Field): Steps {
  const carrier = ownEntity(task, "UNLOAD", site);
  const load = carrier.cargo?.load ?? [];
  let left = toQuantity(count, site);
  let kept = 0;
  let seen = 0;
  for (; seen < load.length && left > 0; seen++) {
    const entity = load[seen] as Entity;
    const passenger = entity.task as Task;
    passenger.here = task.here;
    if (!test || passes(test, passenger)) {
      letOut(entity, carrier, task, false);
      left--;
    } else {
      passenger.here = undefined;
      load[kept++] = entity;
    }
  }
  load.splice(kept, seen - kept);
  if (seen > kept) yield* goAfter(task);
}
