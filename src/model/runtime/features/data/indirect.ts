// Arrays as wholes, string arrays, and variables that are reached by their number.

import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { maxCharacters } from "../../kernel/limits.js";
import { wholeBetween } from "../../kernel/numbers.js";
import type { Actor } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import { setVariable, type Variable } from "../../plant/variable.js";
import { toInteger, toReal } from "../mathematics/arithmetic.js";
import { elementAt } from "../queries/queries.js";
import { ArrayTotals, type ModelArray } from "./data.js";

export function surplusValues(name: string, cells: number, values: number): string {
  return `${name} has room for ${withCommas(cells)} of its ${withCommas(values)} values.`;
}

export function withRoomFor(array: ModelArray, count: number, site: Site): ModelArray {
  if (count <= array.cells.length) return array;
  throw new Fault("invalid-table", surplusValues(array.name, array.cells.length, count), site);
}

export function withValues(array: ModelArray, values: readonly number[], site: Site): ModelArray {
  withRoomFor(array, values.length, site).cells.set(values);
  return array;
}

export interface TextArray extends ModelArray {
  readonly totals: ArrayTotals;
  /** By offset. The other cells are empty. */
  readonly texts: Map<number, string>;
}

export function withTexts(sim: Simulation, blank: ModelArray, values: readonly string[], site: Site): TextArray {
  const array = { ...withRoomFor(blank, values.length, site), totals: sim.part(ArrayTotals), texts: new Map() };
  for (const [offset, text] of values.entries()) setText(array, offset, text, site);
  return array;
}

export function getText({ texts }: TextArray, offset: number): string {
  return texts.get(offset) ?? "";
}

const maxCellCharacters = 10_000;
const maxTextCells = 1_000_000;

export function setText(array: TextArray, offset: number, text: string, site: Site): void {
  const { totals, texts } = array;
  totals.characters += text.length - getText(array, offset).length;
  texts.set(offset, text);
  if (text.length <= maxCellCharacters && texts.size <= maxTextCells && totals.characters <= maxCharacters) return;
  const [cell, cells, all] = [maxCellCharacters, maxTextCells, maxCharacters].map(withCommas);
  const limits = `${cell} characters in a cell, ${cells} cells in use, or ${all} characters in all`;
  throw new Fault("array-too-large", `${array.name} exceeds a limit of string arrays: ${limits}.`, site);
}

/** ARRAYDIMS(). */
export function dimensionsOf({ sizes }: ModelArray): number {
  return sizes.length;
}

/** ARRAYDIMSIZE(). */
export function dimensionSize({ name, sizes }: ModelArray, dimension: number, site: Site): number {
  return sizes[wholeBetween(dimension, 1, sizes.length, `A dimension of ${name}`, site) - 1] as number;
}

function store(variable: Variable, value: number, site: Site): void {
  setVariable(variable, variable.isInteger ? toInteger(value, site) : toReal(value, site));
}

/** VARIABLE(). */
export function getVariableAt({ sim }: Actor, site: Site, index: number): number {
  return elementAt(sim.variables, index, "variable", site).value;
}

export function setVariableAt({ sim }: Actor, site: Site, index: number, value: number): void {
  store(elementAt(sim.variables, index, "variable", site), value, site);
}

/** MAPARR. From now on each cell is copied to its variable. */
export function mapArray(array: ModelArray, first: Variable, site: Site): void {
  const { name, cells } = array;
  const start = first.sim.variables.indexOf(first);
  const variables = first.sim.variables.slice(start, start + cells.length);
  if (variables.length < cells.length) {
    const need = `MAPARR needs ${withCommas(cells.length)} variables for ${name}`;
    throw new Fault("bad-index", `${need}, but has ${variables.length} from ${first.name} on.`, site);
  }
  const mirror = (offset: number): void => store(variables[offset] as Variable, cells[offset] as number, site);
  array.mirror = mirror;
  for (const offset of cells.keys()) mirror(offset);
}

export function unmapArray(array: ModelArray): void {
  array.mirror = undefined;
}
