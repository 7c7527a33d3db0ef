// Keeps the accounts by listening to the plant. Whatever changes is charged up to now at its old rates, and marked; when
// the event is over its rates are read afresh. So no rule of the plant needs to know about costs.

import { Actor, Note } from "../../plant/actor.js";
import type { Listener } from "../../plant/changes.js";
import { type Entity, operating } from "../../plant/entity.js";
import type { Location } from "../../plant/location.js";
import type { Holding, Resource, ResourceUnit } from "../../plant/resource.js";
import type { Simulation } from "../../plant/simulation.js";
import { states } from "../../plant/states.js";
import { cargoIn, containerOf } from "../assembly/cargo.js";
import { Account, EntityBook, LocationBook, ResourceBook, type UnitBook } from "./books.js";

/** Of an actor without an entity, such as a downtime's. */
const upkeepAccount = new Note<Account>();

/** Of the downtime of a resource: the location at which it has interrupted work. */
const disrupted = new Note<LocationBook>();

export class Costs {
  readonly locations: readonly LocationBook[];
  readonly resources: readonly ResourceBook[];
  readonly entityTypes: readonly EntityBook[];
  readonly #stale: Account[] = [];
  /** What each piece gets, by the actor whose entity has been divided. */
  readonly #pieceCosts = new WeakMap<Actor, number>();

  /** The work that each unit was last taken from. */
  readonly #victims = new Map<ResourceUnit, Holding>();

  constructor(readonly sim: Simulation) {
    this.locations = sim.locations.map(() => new LocationBook());
    this.resources = sim.resources.map((resource) => new ResourceBook(resource));
    this.entityTypes = sim.entityTypes.map(() => new EntityBook());
  }

  ofLocation({ index }: Location): LocationBook {
    return this.locations[index - 1] as LocationBook;
  }

  ofResource({ index }: Resource): ResourceBook {
    return this.resources[index - 1] as ResourceBook;
  }

  ofUnit({ resource, index }: ResourceUnit): UnitBook {
    return this.ofResource(resource).units[index] as UnitBook;
  }

  ofType({ type }: Pick<Entity, "type">): EntityBook {
    return this.entityTypes[type.index - 1] as EntityBook;
  }

  /** The accounts that may be running, as they stand. */
  *accounts(): Generator<Account> {
    for (const task of this.sim.tasks.items) {
      const account = task.principal === task ? this.#find(task.entity ?? task) : undefined;
      if (account !== undefined) yield account;
    }
  }

  /** An account that is charged up to now, and may be changed. */
  open(owner: Entity | Actor): Account {
    let account = this.#find(owner);
    if (account === undefined) {
      account = new Account(owner, idOf(owner));
      if (owner instanceof Actor) upkeepAccount.set(owner, account);
      else owner.account = account;
    }
    this.#mark(account);
    return account;
  }

  readonly hear: Listener = (kind, subject) => {
    switch (kind) {
      case "settle":
        if (this.#stale.length > 0) this.#readRates();
        break;
      case "activity":
      case "remove":
        this.open(subject);
        break;
      case "seat":
        this.open(subject).isDisplaced = false;
        break;
      case "unseat":
        this.open(subject).isDisplaced = (subject.task as Actor).frozen > 0;
        break;
      case "occupy":
      case "surrender":
        if (subject.state === states.working) this.#use(subject, kind === "occupy");
        else if (kind === "occupy") this.#noteDisruption(subject);
        break;
      case "seize":
        if (subject.state === states.working) this.#victims.set(subject.unit, subject);
        break;
      case "land":
        if (subject.task?.leg?.location === undefined) this.#exit(subject);
        break;
      case "originate":
        this.open(subject).cost = this.ofType(subject).initialCost;
        // It may have taken resources from the entity that made it.
        if (this.sim.current?.entity !== undefined) this.open(this.sim.current.entity);
        break;
      case "absorb": {
        const cost = this.#takeAll(subject.entity);
        this.open(subject.other).cost += cost;
        break;
      }
      case "divide":
        this.#pieceCosts.set(subject.task, this.#takeAll(subject.task.entity as Entity) / subject.pieces);
        break;
      case "piece":
        this.open(subject.entity).cost = this.#pieceCosts.get(subject.task) ?? 0;
        break;
      case "ungroup":
        this.#ungroup(subject);
        break;
      case "board":
        this.open(subject.other).board(this.open(subject.entity));
        break;
      case "unload":
        this.open(subject.other).unload(this.open(subject.entity));
        break;
      case "stand in":
        this.open(subject.entity).cost = this.open(subject.other).cost;
        break;
      default:
        break;
    }
  };

  #find(owner: Entity | Actor): Account | undefined {
    const account = owner instanceof Actor ? upkeepAccount.of(owner) : (owner.account as Account | undefined);
    return account?.id === idOf(owner) ? account : undefined;
  }

  #mark(account: Account): void {
    account.accrue(this.sim.clock);
    if (account.isStale) return;
    account.isStale = true;
    this.#stale.push(account);
  }

  #use(holding: Holding, isCapture: boolean): void {
    const { principal } = holding.task;
    const account = this.open(principal.entity ?? principal);
    const unit = this.ofUnit(holding.unit);
    unit.use.set(Number(isCapture), this.sim.clock);
    if (!isCapture) return;
    const { useCost } = this.ofResource(holding.unit.resource);
    const location = this.#chargedLocation(principal);
    unit.charges += useCost;
    if (location !== undefined) location.resource += useCost;
    if (isForEntity(holding, holding.task.holdings?.indexOf(holding) ?? -1)) account.cost += useCost;
  }

  #noteDisruption({ task, unit }: Holding): void {
    const victim = this.#victims.get(unit);
    if (victim?.ticket !== undefined && disrupted.of(task) === undefined)
      disrupted.set(task, this.#chargedLocation(victim.task.principal));
  }

  #chargedLocation(task: Actor): LocationBook | undefined {
    if (task.inMoveLogic) return undefined;
    return task.here === undefined ? disrupted.of(task) : this.ofLocation(task.here.location);
  }

  #readRates(): void {
    const stale = this.#stale;
    // Lodgers join the list as it is read.
    for (let index = 0; index < stale.length; index++) {
      const account = stale[index] as Account;
      account.isStale = false;
      if (account.id === idOf(account.owner)) this.#readRatesOf(account);
    }
    while (stale.length > 0) stale.pop();
  }

  #readRatesOf(account: Account): void {
    const { owner } = account;
    const task = owner instanceof Actor ? owner : (owner.task as Actor);
    const { entity, helpers } = task;
    account.ownRate = 0;
    account.resourceRate = 0;
    this.#addHoldings(account, task);
    if (helpers !== undefined) for (const helper of helpers) this.#addHoldings(account, helper);
    if (awaitsPreemptedUnit(task)) account.ownRate = 0;
    account.location = this.#chargedLocation(account.resourceRate === 0 ? task : this.#lodge(account, task));
    const isInOperation = entity?.activity === operating || (account.isDisplaced && task.duty === undefined);
    const operates = isInOperation && !task.here?.track?.carries(task);
    account.operationRate = operates ? (account.location?.rate ?? 0) : 0;
    account.ownRate += account.operationRate;
    if (account.lodgers !== undefined) for (const lodger of account.lodgers.splice(0)) this.#mark(lodger);
  }

  #addHoldings(account: Account, { holdings }: Actor): void {
    if (holdings === undefined) return;
    for (let index = 0; index < holdings.length; index++) {
      const holding = holdings[index] as Holding;
      if (!holding.isOwned) continue;
      const { rate } = this.ofUnit(holding.unit);
      account.resourceRate += rate;
      if (isForEntity(holding, index)) account.ownRate += rate;
    }
  }

  /** The actor that knows where an entity is: its own, or that of the outermost one around it. */
  #lodge(account: Account, task: Actor): Actor {
    let host = task.entity && containerOf(task.entity);
    if (host === undefined) return task;
    for (let outer = containerOf(host); outer !== undefined; outer = containerOf(outer)) host = outer;
    const own = this.#find(host) as Account;
    own.lodgers ??= [];
    if (!own.lodgers.includes(account)) own.lodgers.push(account);
    return host.task as Actor;
  }

  /** Empties the accounts of an entity and of all inside it. */
  #takeAll(outermost: Entity): number {
    let sum = 0;
    const inside = [outermost];
    for (const entity of inside) {
      const account = this.open(entity);
      const cargo = cargoIn(entity);
      sum += account.cost;
      account.cost = 0;
      if (cargo === undefined) continue;
      for (const carried of cargo.members) inside.push(carried);
      for (const carried of cargo.load) inside.push(carried);
    }
    return sum;
  }

  #exit(entity: Entity): void {
    const book = this.ofType(entity);
    book.explicitExits++;
    book.total += this.#takeAll(entity);
  }

  #ungroup(shell: Entity): void {
    const account = this.open(shell);
    const members = cargoIn(shell)?.members ?? [];
    for (const member of members) this.open(member).cost += account.cost / members.length;
    account.cost = 0;
  }
}

function idOf(owner: Entity | Actor): number {
  return owner instanceof Actor ? 0 : owner.id;
}

/** What the logic of a setup captures is for the location alone. `index` is -1 for a holding that is not yet listed. */
function isForEntity({ task }: Holding, index: number): boolean {
  const { duty } = task.principal;
  return duty === undefined || (task.principal === task && index >= 0 && index < duty.kept);
}

function awaitsPreemptedUnit({ frozen, holdings }: Actor): boolean {
  return frozen > 0 && (holdings?.some(({ isOwned }) => !isOwned) ?? false);
}
