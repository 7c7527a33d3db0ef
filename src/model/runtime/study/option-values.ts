// Reads and checks one value of an option: a number, a name or a time.
import { foldName } from "../kernel/names.js";
import { convertTime, isTimeUnit, type TimeUnit } from "../kernel/time.js";
import type { ParameterDefinition } from "../run/definition.js";
import { SettingError } from "../run/errors.js";

/** The value of text that is one finite number, with or without a minus sign. */
export function numeralValue(text: string): number | undefined {
  const value = /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Why a parameter cannot take a text, if it cannot. */
export function rangeViolation({ name, range }: Pick<ParameterDefinition, "name" | "range">, text: string): string {
  const value = numeralValue(text);
  if (!range || (value !== undefined && value >= range[0] && value <= range[1])) return "";
  return `${name} must be a number from ${range[0]} to ${range[1]}, not \`${text}\`.`;
}

export function findByName<Row extends { readonly name: string }>(
  rows: readonly Row[],
  name: string,
  noun: string,
): Row {
  const row = rows.find((candidate) => foldName(candidate.name) === foldName(String(name)));
  if (row) return row;
  throw unknownNameError(noun, name, rows.map((other) => other.name).join(", ") || "none");
}

export function unknownNameError(noun: string, name: string, known: string): SettingError {
  return new SettingError(`unknown-${noun}`, `The model has no ${noun} \`${name}\`. It has ${known}.`);
}

export function checkConfidence(level: number | undefined): void {
  if (level === undefined || (level >= 0.5 && level <= 0.9999)) return;
  throw new SettingError("invalid-option", `confidence must be from 0.5 to 0.9999, not ${level}.`);
}

export function wholeOption(name: string, value: number, low: number, high = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  const given = typeof value === "number" ? value : `this ${typeof value}`;
  throw new SettingError("invalid-option", `${name} must be a whole number from ${low} to ${high}, not ${given}.`);
}

/** In the model's unit. Undefined if it is no time. */
export function readTime(option: number | string, timeUnit: TimeUnit): number | undefined {
  const text = String(option).trim().toLowerCase();
  const [, amount = "", word = timeUnit] = /^(.*?[\d.:]) ?([a-z]+)?$/.exec(text.replace(/\s+/g, " ")) ?? [];
  // A unit's name is its word without these letters: "minutes" is min, and "hours" is hr.
  const unit = word.replace(/(?<=c)ond|(?<=n)ute|(?<=h)ou|(?<=w)ee|s$/g, "");
  const parts = amount.split(":").map((part) => (part === "" ? 0 : (numeralValue(part) ?? Number.NaN)));
  if (amount !== "" && isTimeUnit(unit) && parts.length <= 3 && parts.every((part) => part >= 0)) {
    const total = parts.reduce((sum, part) => sum * 60 + part);
    if (parts.length === 1) return convertTime(total, unit, timeUnit);
    if (text === amount) return convertTime(total, "sec", timeUnit);
  }
  return undefined;
}
