// What generated code calls: the declared rates, and the statements and functions about costs.

import { Fault, type Site } from "../../kernel/fault.js";
import type { TimeUnit } from "../../kernel/time.js";
import type { Actor } from "../../plant/actor.js";
import { type EntityType, entityOf } from "../../plant/entity.js";
import type { Location } from "../../plant/location.js";
import type { Holding, Resource } from "../../plant/resource.js";
import { type Simulation, unitAt } from "../../plant/simulation.js";
import { Period } from "../../results/period.js";
import { ownEntity } from "../assembly/cargo.js";
import { periodsInWeek } from "./books.js";
import { Costs } from "./costs.js";
import { CostLedger } from "./figures.js";

/** No sum or product of these can overflow. */
const maxAmount = 1e100;

function toAmount(value: number, site: Site): number {
  if (Math.abs(value) <= maxAmount) return value;
  throw new Fault("out-of-range", `A cost must be from -${maxAmount} to ${maxAmount}, not ${value}.`, site);
}

/** Comes after all other tables, since its figures are made from theirs. */
export function keepCosts(sim: Simulation): void {
  const costs = sim.part(Costs);
  sim.onChange = costs.hear;
  sim.part(Period).ledgers.push(new CostLedger(costs));
}

export function priceEntity(sim: Simulation, type: EntityType, cost: number, site: Site): void {
  sim.part(Costs).ofType({ type }).initialCost = toAmount(cost, site);
}

export function priceLocation(location: Location, rate: number, per: TimeUnit, site: Site): void {
  location.sim.part(Costs).ofLocation(location).rate = toAmount(rate, site) * periodsInWeek(per);
}

export function priceResource(resource: Resource, rate: number, per: TimeUnit, useCost: number, site: Site): void {
  const book = resource.sim.part(Costs).ofResource(resource);
  book.per = per;
  book.useCost = toAmount(useCost, site);
  setCostRate(resource, rate, site);
}

/** SETRATE. Without a `number`, it is for all units. */
export function setCostRate(resource: Resource, rate: number, site: Site, number?: number): void {
  const costs = resource.sim.part(Costs);
  const units = number === undefined ? resource.units : [unitAt(resource, number, site)];
  for (const unit of units) costs.ofResource(resource).setRate(costs.ofUnit(unit), toAmount(rate, site));
}

/** GETCOST(). */
export function entityCost(task: Actor): number {
  return task.sim.part(Costs).open(entityOf(task)).cost;
}

/** INCENTCOST. */
export function addEntityCost(task: Actor, amount: number, site: Site): void {
  task.sim.part(Costs).open(ownEntity(task, "INCENTCOST", site)).cost += toAmount(amount, site);
}

/** INCLOCCOST. */
export function addLocationCost({ sim, here }: Actor, amount: number, site: Site): void {
  if (!here) throw new Fault("no-location", "An entity on its way to EXIT has no location to charge.", site);
  sim.part(Costs).ofLocation(here.location).operation += toAmount(amount, site);
}

/** The units that an actor owns of a resource, by default of that of its newest holding. Oldest first. */
function ownedUnits({ holdings = [] }: Actor, what: string, site: Site, resource?: Resource): Holding[] {
  const wanted = resource ?? holdings.at(-1)?.unit.resource;
  const owned = holdings.filter(({ unit }) => unit.resource === wanted);
  if (owned.length > 0) return owned;
  throw new Fault(
    "resource-not-owned",
    `${what} needs a unit of ${resource?.name ?? "some resource"}, and the entity owns none.`,
    site,
  );
}

/** INCRESCOST. */
export function addResourceCost(task: Actor, amount: number, site: Site, resource?: Resource): void {
  const owned = ownedUnits(task, "INCRESCOST", site, resource);
  for (const { unit } of owned) task.sim.part(Costs).ofUnit(unit).charges += toAmount(amount, site) / owned.length;
}

/** GETRESRATE(). */
export function resourceRate(task: Actor, site: Site, resource?: Resource): number {
  const { unit } = ownedUnits(task, "GETRESRATE()", site, resource).at(-1) as Holding;
  return task.sim.part(Costs).ofUnit(unit).nominalRate;
}
