// Variables, arrays and attributes.
import { entityOf } from "../flow/entity.js";
import type { LocationUnit } from "../flow/location.js";
import { Fault, type Site, withCommas } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import { maxArrayCells } from "../kernel/limits.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Task } from "../kernel/task.js";
import { wholeBetween } from "./arithmetic.js";
import { Signal } from "./conditions.js";

export class Variable extends Level {
  changes = 0;
  lastChange = 0;
  /** Each assignment is an observation, also one that changes nothing. */
  observations = 0;
  observedSum = 0;
  readonly signal = new Signal();

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly isInteger: boolean,
  ) {
    super();
  }
}

export function addVariable(sim: Simulation, name: string, isInteger: boolean): Variable {
  const variable = new Variable(sim, name, isInteger);
  sim.variables.push(variable);
  return variable;
}

export function setVariable(variable: Variable, value: number): void {
  variable.observations++;
  variable.observedSum += value;
  if (value === variable.value) return;
  variable.changes++;
  variable.lastChange = variable.sim.clock;
  variable.set(value, variable.sim.clock);
  variable.signal.raise();
}

export function initializeVariable(variable: Variable, value: number): void {
  variable.set(value, 0);
  variable.restart(0);
}

export interface ModelArray {
  readonly name: string;
  readonly sizes: readonly number[];
  readonly strides: readonly number[];
  readonly cells: Float64Array;
  readonly signal: Signal;
  /** Under MAPARR: copies the cell at an offset to its variable. */
  mirror: ((offset: number) => void) | undefined;
}

export function addArray(sim: Simulation, name: string, dimensions: readonly number[], site: Site): ModelArray {
  const sizes = dimensions.map((size) => wholeBetween(size, 1, maxArrayCells, `A dimension of ${name}`, site));
  const cellsFrom = (start: number): number => sizes.slice(start).reduce((product, size) => product * size, 1);
  sim.arrayCells += cellsFrom(0);
  if (sim.arrayCells > maxArrayCells) {
    throw new Fault("array-too-large", `The arrays exceed the limit of ${withCommas(maxArrayCells)} cells.`, site);
  }
  const strides = sizes.map((_, dimension) => cellsFrom(dimension + 1));
  return { name, sizes, strides, cells: new Float64Array(cellsFrom(0)), signal: new Signal(), mirror: undefined };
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
  if (isChange) array.signal.raise();
}

export function getAttribute(task: Task, index: number): number {
  return entityOf(task).attributes[index] as number;
}

export function setAttribute(task: Task, index: number, value: number): void {
  entityOf(task).attributes[index] = value;
}

interface LocationAttribute {
  readonly index: number;
  readonly signal: Signal;
}

export function addLocationAttribute(index: number): LocationAttribute {
  return { index, signal: new Signal() };
}

function unitOf({ here }: Task, site: Site): LocationUnit {
  if (here) return here;
  throw new Fault("no-location", "An entity on its way to EXIT has no location attributes.", site);
}

export function getLocationAttribute(task: Task, { index }: LocationAttribute, site: Site): number {
  return unitOf(task, site).attributes[index] as number;
}

export function setLocationAttribute(task: Task, attribute: LocationAttribute, site: Site, value: number): void {
  const { attributes } = unitOf(task, site);
  if (value === attributes[attribute.index]) return;
  attributes[attribute.index] = value;
  attribute.signal.raise();
}
