// The values that one varied parameter can take. They are always finitely many, and numbered from 0.
import { log10 } from "../../math/index.js";
import { quote } from "../../source/wording.js";
import type { ParameterDefinition } from "../runtime/run/definition.js";
import { SettingError } from "../runtime/run/errors.js";
import { findByName, numeralValue, rangeViolation } from "../runtime/study/option-values.js";
import type { VariedParameter } from "./interface.js";

export interface Dimension extends Readonly<VariedParameter> {
  valueAt(index: number): number;
}

const maxValues = 1e9;
/** A range of real numbers gets a round step that gives at least this many values, and fewer than ten times as many. */
const leastRealValues = 100;

export function parseDimension(request: string, parameters: readonly ParameterDefinition[]): Dimension {
  const [name = "", ...rest] = request.split("=").map((part) => part.trim());
  const parameter = findByName(parameters, name, "parameter");
  const refuse = (reason: string): SettingError =>
    new SettingError("invalid-option", `Cannot vary ${quote(request)}: ${reason}.`);
  const text = rest.length > 0 ? rest.join("=") : parameter.range?.join(":");
  if (text === undefined) throw refuse(`it is declared without a range, so give one, as in ${parameter.name}=1:10`);

  const isRange = text.includes(":");
  const parts = text.split(isRange ? ":" : ",").map((part) => part.trim());
  const numbers = parts.map(numeralValue).filter((value) => value !== undefined);
  if (numbers.length < parts.length || (isRange && parts.length > 3)) {
    throw refuse("after `=` comes LOW:HIGH, LOW:HIGH:STEP, or numbers with commas between them");
  }
  const isDeclaredReal = rest.length === 0 && parameter.hasRealRange;
  const isWhole = !isDeclaredReal && [...parts, parameter.text].every(isWrittenWhole);
  const dimension = isRange
    ? rangeDimension(parameter.name, numbers, isWhole, refuse)
    : listDimension(parameter.name, numbers);
  const violation =
    rangeViolation(parameter, String(dimension.low)) || rangeViolation(parameter, String(dimension.high));
  if (violation) throw new SettingError("parameter-out-of-range", violation);
  return dimension;
}

function isWrittenWhole(text: string): boolean {
  return !text.includes(".") && (numeralValue(text) ?? 0) % 1 === 0;
}

/** An index that lies beyond an end of the dimension becomes that end. */
export function within({ count }: Dimension, index: number): number {
  return Math.min(Math.max(index, 0), count - 1);
}

function rangeDimension(
  name: string,
  numbers: number[],
  isWhole: boolean,
  refuse: (reason: string) => Error,
): Dimension {
  const [low = 0, end = 0] = numbers;
  if (end < low) throw refuse("the lower end comes first");
  const roundStep = (): number => Number(`1e${Math.floor(log10((end - low) / leastRealValues) + 1e-9)}`);
  const step = numbers[2] ?? (isWhole || end === low ? 1 : roundStep());
  if (step <= 0) throw refuse("the step must be above 0");
  const count = Math.floor((end - low) / step + 1e-9) + 1;
  if (!(count <= maxValues)) throw refuse("that is more than the limit of a billion values; give a larger step");
  // Rounding makes 0.1 + 2 * 0.1 the 0.3 that was meant.
  const decimals = Math.min(Math.max(decimalsOf(low), decimalsOf(step)), 100);
  const valueAt = (index: number): number => Number((low + index * step).toFixed(decimals)) + 0;
  return { name, low, high: valueAt(count - 1), step, count, valueAt };
}

function decimalsOf(value: number): number {
  const [digits = "", exponent] = value.toExponential().split("e");
  return Math.max((digits.split(".")[1]?.length ?? 0) - Number(exponent), 0);
}

function listDimension(name: string, numbers: number[]): Dimension {
  const values = [...new Set(numbers)].sort((left, right) => left - right);
  const valueAt = (index: number): number => values[index] as number;
  return { name, low: valueAt(0), high: valueAt(values.length - 1), step: null, count: values.length, valueAt };
}
