// The costs among the figures of a replication.

import type { Resource } from "../../plant/resource.js";
import { sumOf } from "../../results/collect.js";
import type {
  Figures,
  ResourceCosts,
  ResourceFigures,
  ResourcePoolFigures,
  WithShares,
} from "../../results/figures.js";
import type { Ledger } from "../../results/period.js";
import { costOver, type LocationBook, type UnitBook } from "./books.js";
import type { Costs } from "./costs.js";

/** Makes the function that adds to a row its share of each column of `rows`. */
function sharing<Column extends string>(
  rows: readonly Record<Column, number>[],
  ...columns: Column[]
): (row: Record<Column, number>) => WithShares<Column> {
  const totals = columns.map((column) => [column, sumOf(rows, (row) => row[column])] as const);
  return (row) => {
    const shares = totals.map(([column, total]) => [`${column}Share`, total === 0 ? 0 : row[column] / total]);
    return { ...row, ...Object.fromEntries(shares) };
  };
}

type Amounts = Pick<ResourceCosts, "usage" | "nonUse" | "total">;

export class CostLedger implements Ledger {
  constructor(readonly costs: Costs) {}

  /** What entities carry stays with them. */
  restart(): void {
    const { costs } = this;
    const { clock } = costs.sim;
    for (const account of costs.accounts()) account.accrue(clock);
    for (const book of costs.locations) {
      book.operation = 0;
      book.resource = 0;
    }
    for (const unit of costs.resources.flatMap(({ units }) => units)) {
      unit.use.restart(clock);
      unit.charges = 0;
    }
    for (const book of costs.entityTypes) {
      book.explicitExits = 0;
      book.total = 0;
    }
  }

  report(figures: Figures): void {
    this.#reportLocations(figures);
    this.#reportResources(figures);
    const { sim, entityTypes } = this.costs;
    const withShare = sharing(entityTypes, "total");
    for (const type of sim.entityTypes) {
      const { explicitExits, total } = this.costs.ofType({ type });
      Object.assign(figures.entities[type.name] as object, { costs: { explicitExits, ...withShare({ total }) } });
    }
  }

  #reportLocations({ locations }: Figures): void {
    const { costs } = this;
    const { sim } = costs;
    const byBook = new Map(
      costs.locations.map((book) => [book, { operation: book.operation, resource: book.resource, total: 0 }]),
    );
    for (const { location, since, operationRate, resourceRate } of costs.accounts()) {
      const row = byBook.get(location as LocationBook);
      if (row === undefined) continue;
      row.operation += costOver(operationRate, sim.clock - since);
      row.resource += costOver(resourceRate, sim.clock - since);
    }
    const rows = [...byBook.values()].map((row) => ({ ...row, total: row.operation + row.resource }));
    const withShares = sharing(rows, "operation", "resource", "total");
    rows.forEach((row, index) => {
      Object.assign(locations[sim.locations[index]?.name as string] as object, { costs: withShares(row) });
    });
  }

  #reportResources({ resources }: Figures): void {
    const rows = this.costs.sim.resources.map((resource) => {
      const figures = resources[resource.name] as ResourceFigures;
      const units = this.#unitsOf(resource, figures);
      const usage = sumOf(units, (unit) => unit.usage);
      const nonUse = sumOf(units, (unit) => unit.nonUse);
      return { figures, units, usage, nonUse, total: usage + nonUse };
    });
    const withShares = sharing<keyof Amounts>(rows, "usage", "nonUse", "total");
    for (const { figures, units, ...amounts } of rows) {
      figures.costs = withShares(amounts);
      Object.values(figures.byUnit).forEach((unit, index) => {
        unit.costs = withShares(units[index] as Amounts);
      });
    }
  }

  #unitsOf(resource: Resource, figures: ResourceFigures): Amounts[] {
    const { sim } = resource;
    return resource.units.map((unit) => {
      const { rate, use, charges }: UnitBook = this.costs.ofUnit(unit);
      const times = resource.units.length > 1 ? (figures.byUnit[unit.name] as ResourcePoolFigures) : figures;
      const used = use.area(sim.clock);
      const unused = Math.max(0, (times.scheduledTime + (times.overtime ?? 0)) * sim.ticksPerUnit - used);
      const [usage, nonUse] = [costOver(rate, used) + charges, costOver(rate, unused)];
      return { usage, nonUse, total: usage + nonUse };
    });
  }
}
