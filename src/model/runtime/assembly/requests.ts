// JOIN, LOAD and SEND: the statements that call for entities which wait elsewhere.

import { tryToServe } from "../flow/claims.js";
import type { EntityType } from "../flow/entity.js";
import type { Location, LocationUnit } from "../flow/location.js";
import { Fault, type Site, withCommas } from "../kernel/fault.js";
import type { Simulation } from "../kernel/simulation.js";
import { type Awaited, type Obstacle, type Pickup, type Steps, type Task, wake } from "../kernel/task.js";
import { toDuration } from "../kernel/timer.js";
import { toPriority, toQuantity } from "../logic/arithmetic.js";
import { absorb, ownEntity, putAboard } from "./cargo.js";
import { type Call, Posting } from "./docks.js";

type Terms = Pick<Call, "key" | "value" | "priority"> & { readonly test?: Call["test"] };

/** The wait of a base or a carrier, until all that it has called for have made their trips. */
class Collection implements Awaited, Pickup {
  readonly here: LocationUnit;
  readonly #task: Task;
  readonly #posting: Posting;
  readonly #noun: string;
  readonly #isPermanent: boolean;
  #inbound = 0;

  constructor(
    task: Task,
    wanted: number,
    { key, value, test, priority }: Terms,
    joined?: EntityType,
    isPermanent = true,
  ) {
    this.here = task.here as LocationUnit;
    this.#task = task;
    this.#noun = joined ? `${joined.name} to JOIN` : "to LOAD";
    this.#isPermanent = isPermanent;
    const found = (): Pickup => {
      this.#inbound++;
      return this;
    };
    this.#posting = new Posting(
      { key, value, test, priority, wanted, found },
      this.here.location,
      joined ? "join" : "load",
    );
  }

  #missing(): number {
    return this.#posting.call.wanted + this.#inbound;
  }

  /** At the end of `limit` it asks for no more, but still waits for those on their way. */
  *complete(site: Site, limit?: number): Steps {
    const task = this.#task;
    task.site = site;
    task.awaiting = this;
    this.#posting.collect(tryToServe);
    if (limit !== undefined) {
      task.sim.schedule(task, limit);
      yield;
      this.withdraw();
    }
    if (this.#missing() > 0) yield;
    task.awaiting = undefined;
  }

  receive(arriving: Task, site: Site): void {
    const task = this.#task;
    if (this.#isPermanent) absorb(arriving, task, site);
    else putAboard(arriving, task);
    this.#inbound--;
    if (this.#missing() > 0) return;
    task.sim.events.cancel(task);
    wake(task);
  }

  describe(): string {
    return `${withCommas(this.#missing())} more ${this.#noun}`;
  }

  obstacles(): Obstacle[] {
    return ["any entity"];
  }

  withdraw(): void {
    this.#posting.call.wanted = 0;
    this.#posting.withdraw();
  }
}

function ofType({ index }: EntityType, priority: number, site: Site): Terms {
  return { key: "type", value: index, priority: toPriority(priority, site) };
}

/** JOIN. */
export function* joinEntities(task: Task, site: Site, count: number, type: EntityType, priority: number): Steps {
  ownEntity(task, "JOIN", site);
  const wanted = toQuantity(count, site);
  if (wanted > 0) yield* new Collection(task, wanted, ofType(type, priority, site), type).complete(site);
}

interface LoadTerms extends Terms {
  readonly isPermanent: boolean;
  readonly limit?: number;
}

/** LOAD. */
export function* loadEntities(task: Task, site: Site, count: number, terms: LoadTerms): Steps {
  ownEntity(task, "LOAD", site);
  const wanted = toQuantity(count, site);
  const priority = toPriority(terms.priority, site);
  const limit = terms.limit === undefined ? undefined : toDuration(terms.limit, site);
  if (wanted > 0)
    yield* new Collection(task, wanted, { ...terms, priority }, undefined, terms.isPermanent).complete(site, limit);
}

/** Tells the search for deadlocks that a partner may come although no entity moves. */
export function expectDispatches(sim: Simulation): void {
  sim.expectsDispatches = true;
}

/** SEND. */
export function sendFor(
  { sim }: Task,
  site: Site,
  count: number,
  type: EntityType,
  to: Location,
  priority: number,
): void {
  const call: Call = {
    ...ofType(type, priority, site),
    test: undefined,
    wanted: toQuantity(count, site),
    found(): undefined {
      if (call.wanted === 0) sim.unmetSends--;
    },
  };
  if (call.wanted === 0) return;
  sim.unmetSends++;
  new Posting(call, to, "send").collect(tryToServe);
  const { maxEntities } = sim.limits;
  if (sim.unmetSends > maxEntities) {
    const reason = `The model grows without bound: the limit of ${withCommas(maxEntities)} unmet SEND requests is reached.`;
    throw new Fault("too-many-entities", reason, site);
  }
}
