// JOIN, LOAD and SEND: the statements that call for entities which wait elsewhere.

import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { toPriority, toQuantity } from "../../kernel/numbers.js";
import { noTime } from "../../kernel/time.js";
import { type Actor, type Obstacle, type Wait, wake } from "../../plant/actor.js";
import type { EntityType } from "../../plant/entity.js";
import type { Location, LocationUnit } from "../../plant/location.js";
import type { Pickup } from "../../plant/records.js";
import { absorb, ownEntity, putAboard } from "./cargo.js";
import { Call, type Docks, type Terms } from "./docks.js";

/** The wait of a base or a carrier, until all that it has called for have made their trips. */
export class Collection implements Wait, Pickup {
  readonly here: LocationUnit;
  readonly call: Call;
  progressedAt = noTime;

  /** `joined` is the type that a JOIN names. */
  constructor(
    readonly task: Actor,
    docks: Docks,
    terms: Terms,
    wanted: number,
    readonly joined: EntityType | undefined,
    readonly isPermanent: boolean,
  ) {
    this.here = task.here as LocationUnit;
    this.call = new Call(docks, this.here.location, terms, wanted, this);
  }

  get missing(): number {
    return this.call.wanted + this.call.inbound;
  }

  begin(site: Site): void {
    this.task.site = site;
    this.task.awaiting = this;
    this.call.collect();
  }

  receive(arriving: Actor, site: Site): void {
    const { task } = this;
    if (this.isPermanent) absorb(arriving, task, site);
    else putAboard(arriving, task);
    this.call.inbound--;
    this.progressedAt = task.sim.clock;
    if (this.missing > 0) return;
    task.sim.events.cancel(task);
    wake(task);
  }

  describe(): string {
    return `${withCommas(this.missing)} more ${this.joined ? `${this.joined.name} to JOIN` : "to LOAD"}`;
  }

  obstacles(): Obstacle[] {
    return ["any entity"];
  }

  withdraw(): void {
    this.call.withdraw();
  }
}

function ofType({ index }: EntityType, priority: number, site: Site): Terms {
  return { key: "type", value: index, test: undefined, priority: toPriority(priority, site) };
}

/** JOIN. Returns true if the caller must yield. */
export function joinEntities(
  task: Actor,
  site: Site,
  docks: Docks,
  count: number,
  type: EntityType,
  priority: number,
): boolean {
  ownEntity(task, "JOIN", site);
  const wanted = toQuantity(count, site);
  if (wanted > 0) new Collection(task, docks, ofType(type, priority, site), wanted, type, true).begin(site);
  return wanted > 0;
}

interface LoadTerms extends Terms {
  readonly isPermanent: boolean;
  readonly limit?: number;
}

/** LOAD. Returns true if the caller must yield, until it has all or its time is up. */
export function loadEntities(task: Actor, site: Site, docks: Docks, count: number, terms: LoadTerms): boolean {
  ownEntity(task, "LOAD", site);
  const wanted = toQuantity(count, site);
  const { key, value, test, isPermanent } = terms;
  const priority = toPriority(terms.priority, site);
  const limit = terms.limit === undefined ? undefined : task.sim.toTicks(terms.limit, site);
  if (wanted === 0) return false;
  new Collection(task, docks, { key, value, test, priority }, wanted, undefined, isPermanent).begin(site);
  if (limit !== undefined) task.sim.schedule(task, limit);
  return true;
}

/** At the end of its time a LOAD asks for no more. Returns true if the caller must yield for those on their way. */
export function closeLoad(task: Actor): boolean {
  const collection = task.awaiting as Collection | undefined;
  collection?.withdraw();
  if (collection?.missing === 0) task.awaiting = undefined;
  return task.awaiting !== undefined;
}

/** SEND. */
export function sendFor(
  { sim }: Actor,
  site: Site,
  docks: Docks,
  count: number,
  type: EntityType,
  to: Location,
  priority: number,
): void {
  const terms = ofType(type, priority, site);
  const wanted = toQuantity(count, site);
  if (wanted === 0) return;
  new Call(docks, to, terms, wanted, undefined).collect();
  const { maxEntities } = sim.limits;
  if (docks.openCalls > maxEntities) {
    const reason = `The model grows without bound: the limit of ${withCommas(maxEntities)} unmet SEND requests is reached.`;
    throw new Fault("too-many-entities", reason, site);
  }
}
