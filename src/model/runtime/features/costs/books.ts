// What entities, locations and resources cost, and have been charged. Every rate is per week, which any other unit
// divides, so that round rates and times give round costs.
import { Level } from "../../kernel/level.js";
import { secondsPer, type TimeUnit, ticksPer } from "../../kernel/time.js";
import type { Actor } from "../../plant/actor.js";
import type { Entity } from "../../plant/entity.js";
import type { Resource } from "../../plant/resource.js";

export function periodsInWeek(per: TimeUnit): number {
  return secondsPer.wk / secondsPer[per];
}

export function costOver(rate: number, ticks: number): number {
  return (rate * ticks) / ticksPer("wk");
}

export class LocationBook {
  rate = 0;
  operation = 0;
  resource = 0;
}

export class UnitBook {
  /** As it was written, per the `per` of its resource. */
  nominalRate = 0;
  rate = 0;
  /** 1 from capture to release. */
  readonly use = new Level();
  /** Costs per use, and INCRESCOST. */
  charges = 0;
}

export class ResourceBook {
  readonly units: readonly UnitBook[];
  per: TimeUnit = "hr";
  useCost = 0;

  constructor({ units }: Resource) {
    this.units = units.map(() => new UnitBook());
  }

  setRate(unit: UnitBook, rate: number): void {
    unit.nominalRate = rate;
    unit.rate = rate * periodsInWeek(this.per);
  }
}

export class EntityBook {
  initialCost = 0;
  explicitExits = 0;
  total = 0;
}

/** What an entity has cost, and the rates at which it and its location are being charged. A downtime has one too. */
export class Account {
  cost = 0;
  /** Up to when all is charged. */
  since = 0;
  ownRate = 0;
  location: LocationBook | undefined = undefined;
  operationRate = 0;
  resourceRate = 0;
  /** Whether the rates have to be read again before the clock moves. */
  isStale = false;
  isDisplaced = false;
  /** Those inside it that hold resources, which are charged to wherever it is. */
  lodgers: Account[] | undefined = undefined;

  /** Of a carrier: how many it has loaded, and the sum of all that it has accrued for each of them, up to `costShared`. */
  passengers = 0;
  costEach = 0;
  costShared = 0;
  /** Of a passenger: its carrier's `costEach` when it came aboard. */
  costEachAtBoarding = 0;

  /** Entities are used again, and `id` tells which life of one this is for. */
  constructor(
    readonly owner: Entity | Actor,
    readonly id: number,
  ) {}

  accrue(clock: number): void {
    const elapsed = clock - this.since;
    if (elapsed === 0) return;
    this.since = clock;
    this.cost += costOver(this.ownRate, elapsed);
    if (this.location === undefined) return;
    this.location.operation += costOver(this.operationRate, elapsed);
    this.location.resource += costOver(this.resourceRate, elapsed);
  }

  board(passenger: Account): void {
    this.#share();
    this.passengers++;
    passenger.costEachAtBoarding = this.costEach;
  }

  /** The passenger takes its part of what has accrued while it was aboard. */
  unload(passenger: Account): void {
    this.#share();
    const part = this.costEach - passenger.costEachAtBoarding;
    this.passengers--;
    passenger.cost += part;
    this.cost -= part;
    this.costShared = this.cost;
  }

  #share(): void {
    this.costEach = this.passengers > 0 ? this.costEach + (this.cost - this.costShared) / this.passengers : 0;
    this.costShared = this.cost;
  }
}
