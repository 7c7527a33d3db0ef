// Arrivals from a file. Each row becomes an arrival like a declared one.
import type { Site } from "../../kernel/fault.js";
import { type CellRole, roleInArrivals, type TableCell, type TableSource } from "../../kernel/tables.js";
import type { Field, Logic } from "../../plant/actor.js";
import { type EntityType, entityOf } from "../../plant/entity.js";
import type { Location } from "../../plant/location.js";
import { nextRecord } from "../../plant/records.js";
import type { Simulation } from "../../plant/simulation.js";
import { type Agenda, addArrival } from "../arrivals/arrivals.js";
import { toInteger, toReal } from "../mathematics/arithmetic.js";
import { OpenTable } from "./access.js";

interface ArrivalFileRow {
  readonly source: TableSource & { readonly holds: "arrivals" };
  /** By attribute. */
  readonly areIntegers: readonly boolean[];
  /** The expressions in its cells. */
  readonly formulas: readonly (readonly [role: CellRole, text: string, value: Field])[];
  readonly site: Site;
}

/** Where the fields of a row are, after its entity and its location. */
export const arrivalColumns = { quantity: 2, first: 3, occurrences: 4, frequency: 5 } as const;
const firstAttribute = 6;

export function addArrivalFile(sim: Simulation, file: ArrivalFileRow, agenda: Agenda): void {
  const { source, areIntegers, site } = file;
  const table = new OpenTable(sim, source, site);
  const { rows } = table.data;
  table.checkForSerialDates(arrivalColumns.first, rows.length, (row) => rows[row]?.[arrivalColumns.first]);
  const formulas = new Map(file.formulas.map(([role, text, value]) => [`${role} ${text}`, value]));

  function fieldOf(cell: TableCell, row: number, column: number): Field {
    if (typeof cell !== "string") {
      const value = table.numberOf(cell ?? 0, row, column);
      return () => value;
    }
    const formula = formulas.get(`${roleInArrivals(column)} ${cell}`);
    if (formula === undefined) throw table.uncompiled(row, column);
    return formula;
  }

  function logicOf(cells: readonly TableCell[], row: number): Logic | undefined {
    if (cells.length === firstAttribute) return undefined;
    const settings = cells.slice(firstAttribute).flatMap((cell, index) => {
      if (cell === undefined) return [];
      const column = firstAttribute + index;
      const isInteger = areIntegers[index];
      const name = source.attributes[index] as string;
      const checked = isInteger && typeof cell === "number" ? table.integerOf(cell, row, column, name) : cell;
      return { index, value: fieldOf(checked, row, column), convert: isInteger ? toInteger : toReal };
    });
    if (settings.length === 0) return undefined;
    return (task) => {
      for (const { index, value, convert } of settings) entityOf(task).attributes[index] = convert(value(task), site);
      return undefined;
    };
  }

  // A file without rows still ends a run that has no length.
  sim.sources.exist = true;
  for (const [row, cells] of rows.entries()) {
    const [type, place, quantity = 1, first, given, every] = cells;
    const occurrences = given ?? (every === undefined ? 1 : Infinity);
    const [entity, location] = [
      sim.entityTypes[type as number] as EntityType,
      sim.locations[place as number] as Location,
    ];
    const columns = {
      entity,
      location,
      record: nextRecord(location.records, entity, undefined),
      quantity: quantity === Infinity ? undefined : fieldOf(quantity, row, arrivalColumns.quantity),
      first: fieldOf(first, row, arrivalColumns.first),
      occurrences: occurrences === Infinity ? undefined : fieldOf(occurrences, row, arrivalColumns.occurrences),
      every: fieldOf(every, row, arrivalColumns.frequency),
      logic: logicOf(cells, row),
      site,
    };
    addArrival(sim, columns, agenda);
  }
}
