// The value of a formula in one replication.
import { didYouMean, quote } from "../../source/wording.js";
import { foldName } from "../runtime/kernel/names.js";
import type { Figures } from "../runtime/results/figures.js";
import { SettingError } from "../runtime/run/errors.js";
import { numeralValue } from "../runtime/study/option-values.js";
import { isObserved } from "../runtime/study/summary.js";
import type { Formula } from "./parse.js";

/** The text of each parameter, by its declared name. */
type Parameters = Readonly<Record<string, string>>;

type Table = Readonly<Record<string, unknown>>;

/** What some formulas came to in one replication. */
export interface Reading {
  /** NaN for one that has no finite value, as when an average had nothing to average. */
  readonly values: readonly number[];
  /** The figures that this replication lacks although another may have them, each with the error to give if none does. */
  readonly absent: ReadonlyMap<string, string>;
}

/** The tables whose rows depend on what happened, or on a capacity or a number of units. */
const changeable = ["logs", "byUnit", "states"];
const topFigures = ["clock", "measuredTime"];

/** Throws a `SettingError` for a name that no replication can have. */
export function readFormulas(formulas: readonly Formula[], parameters: Parameters, figures: Figures): Reading {
  const absent = new Map<string, string>();
  const values = formulas.map((formula) => {
    const value = evaluate(formula, (path) => parameterAt(path, parameters) ?? figureAt(path, figures, absent));
    return Number.isFinite(value) ? value : Number.NaN;
  });
  return { values, absent };
}

/** For a formula that needs no figures. */
export function evaluateOnParameters(formula: Formula, parameters: Parameters): number {
  return evaluate(formula, (path) => parameterAt(path, parameters) ?? Number.NaN);
}

/** Refuses, before anything has run, a lone name that is neither a parameter nor a figure. */
export function checkNames(formula: Formula, parameters: Parameters): void {
  for (const [name = "", ...rest] of figurePaths(formula, parameters)) {
    if (rest.length > 0 || topFigures.some((figure) => foldName(figure) === foldName(name))) continue;
    const hint = didYouMean(name, Object.keys(parameters)) ?? "a figure is named in full, as in `entities.Part.exits`.";
    throw new SettingError("unknown-parameter", `The model has no parameter ${quote(name)}; ${hint}`);
  }
}

export function needsFigures(formula: Formula, parameters: Parameters): boolean {
  return figurePaths(formula, parameters).length > 0;
}

function figurePaths(formula: Formula, parameters: Parameters): (readonly string[])[] {
  if (formula.kind === "call") return formula.operands.flatMap((operand) => figurePaths(operand, parameters));
  return formula.kind === "name" && parameterAt(formula.path, parameters) === undefined ? [formula.path] : [];
}

/** A figure that none of many replications has is most likely misspelt. */
export function checkPresence(readings: readonly Reading[]): void {
  for (const [path, message] of readings[0]?.absent ?? []) {
    if (readings.every(({ absent }) => absent.has(path))) throw new SettingError("unknown-figure", message);
  }
}

function evaluate(formula: Formula, valueAt: (path: readonly string[]) => number): number {
  if (formula.kind === "number") return formula.value;
  if (formula.kind === "name") return valueAt(formula.path);
  return formula.operation(...formula.operands.map((operand) => evaluate(operand, valueAt)));
}

function keyIn(table: Table, name: string): string | undefined {
  return Object.hasOwn(table, name) ? name : Object.keys(table).find((key) => foldName(key) === foldName(name));
}

function parameterAt(path: readonly string[], parameters: Parameters): number | undefined {
  const name = path.length === 1 ? keyIn(parameters, path[0] as string) : undefined;
  if (name === undefined) return undefined;
  const text = parameters[name] as string;
  const value = numeralValue(text);
  if (value !== undefined) return value;
  throw new SettingError("invalid-option", `A formula cannot use ${name}, whose text ${quote(text)} is not a number.`);
}

function figureAt(path: readonly string[], figures: Figures, absent: Map<string, string>): number {
  let part: unknown = figures;
  let parentKey = "";
  let isSeen = true;
  for (const [depth, name] of path.entries()) {
    const table = (typeof part === "object" ? part : {}) as Table;
    const key = keyIn(table, name);
    if (key === undefined || Array.isArray(table[key])) {
      const message = `There is no figure ${quote(path.join("."))}: ${whyNot(table, path, depth)}`;
      if (depth % 2 === 0 || !changeable.includes(parentKey)) throw new SettingError("unknown-figure", message);
      absent.set(path.join("."), message);
      return parentKey === "logs" && foldName(path.at(-1) as string) === "count" ? 0 : Number.NaN;
    }
    isSeen &&= depth % 2 === 1 || isObserved(table, key);
    part = table[key];
    parentKey = key;
  }
  if (typeof part === "number") return isSeen ? part : Number.NaN;
  throw new SettingError(
    "unknown-figure",
    `${quote(path.join("."))} is not one figure. It has ${namesIn(part as Table)}.`,
  );
}

function whyNot(table: Table, path: readonly string[], depth: number): string {
  const name = path[depth] as string;
  const owner = depth === 0 ? "a result" : quote(path.slice(0, depth).join("."));
  return `${owner} has no ${quote(name)}; ${didYouMean(name, keysOf(table)) ?? `it has ${namesIn(table)}.`}`;
}

function keysOf(table: Table): string[] {
  return Object.keys(table).filter((key) => !Array.isArray(table[key]));
}

const maxListedNames = 20;

function namesIn(table: Table): string {
  const keys = keysOf(table);
  return keys.slice(0, maxListedNames).join(", ") + (keys.length > maxListedNames ? ", ..." : "") || "nothing";
}
