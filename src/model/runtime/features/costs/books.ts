// What locations and resources cost, and have been charged. Every rate is per week, which any other unit divides, so
// that round rates and times give round costs.

import { Level } from "../../kernel/level.js";
import { secondsPer, type TimeUnit, ticksPer } from "../../kernel/time.js";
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
