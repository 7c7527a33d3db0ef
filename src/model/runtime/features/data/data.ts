// Arrays and attributes.
import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { maxArrayCells } from "../../kernel/limits.js";
import { wholeBetween } from "../../kernel/numbers.js";
import type { Actor } from "../../plant/actor.js";
import { entityOf } from "../../plant/entity.js";
import type { LocationUnit } from "../../plant/location.js";
import type { Simulation } from "../../plant/simulation.js";
import type { Watched } from "../../plant/variable.js";

/** What the arrays of a replication hold together. */
export class ArrayTotals {
  cells = 0;
  characters = 0;
}

export interface ModelArray extends Watched {
  readonly name: string;
  readonly sizes: readonly number[];
  readonly strides: readonly number[];
  readonly cells: Float64Array;
  /** Under MAPARR: copies the cell at an offset to its variable. */
  mirror: ((offset: number) => void) | undefined;
}

export function addArray(sim: Simulation, name: string, dimensions: readonly number[], site: Site): ModelArray {
  const sizes = dimensions.map((size) => wholeBetween(size, 1, maxArrayCells, `A dimension of ${name}`, site));
  const cellsFrom = (start: number): number => sizes.slice(start).reduce((product, size) => product * size, 1);
  const totals = sim.part(ArrayTotals);
  totals.cells += cellsFrom(0);
  if (totals.cells > maxArrayCells) {
    throw new Fault("array-too-large", `The arrays exceed the limit of ${withCommas(maxArrayCells)} cells.`, site);
  }
  const strides = sizes.map((_, dimension) => cellsFrom(dimension + 1));
  return { name, sizes, strides, cells: new Float64Array(cellsFrom(0)), signal: undefined, mirror: undefined };
}

/** What one subscript adds to the offset of a cell. */
export function subscript(array: ModelArray, dimension: number, value: number, site: Site): number {
  const size = array.sizes[dimension] as number;
  if (value >= 1 && value < size + 1) return ((value | 0) - 1) * (array.strides[dimension] as number);
  const which = array.sizes.length > 1 ? `Subscript ${dimension + 1}` : "The subscript";
  throw new Fault("bad-subscript", `${which} of ${array.name} must be from 1 to ${size}, not ${value}.`, site);
}

export function getCell(array: ModelArray, offset: number): number {
  return array.cells[offset] as number;
}

export function setCell(array: ModelArray, offset: number, value: number): void {
  const isChange = value !== array.cells[offset];
  array.cells[offset] = value;
  array.mirror?.(offset);
  if (isChange) array.signal?.raise();
}

export function getAttribute(task: Actor, index: number): number {
  return entityOf(task).attributes[index] as number;
}

export function setAttribute(task: Actor, index: number, value: number): void {
  entityOf(task).attributes[index] = value;
}

interface LocationAttribute extends Watched {
  readonly index: number;
}

export function addLocationAttribute(index: number): LocationAttribute {
  return { index, signal: undefined };
}

function unitOf({ here, entity }: Actor, site: Site): LocationUnit {
  if (here) return here;
  const subject = entity ? "An entity on its way to EXIT" : "The shift logic of a resource";
  throw new Fault("no-location", `${subject} has no location attributes.`, site);
}

export function getLocationAttribute(task: Actor, { index }: LocationAttribute, site: Site): number {
  return unitOf(task, site).attributes[index] as number;
}

export function setLocationAttribute(task: Actor, attribute: LocationAttribute, site: Site, value: number): void {
  const { attributes } = unitOf(task, site);
  if (value === attributes[attribute.index]) return;
  attributes[attribute.index] = value;
  attribute.signal?.raise();
}
