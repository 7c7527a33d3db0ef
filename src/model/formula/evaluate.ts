// The value of a formula in one replication.
import { didYouMean, quote } from "../../source/wording.js";
import { type Dead, FigureReader, keyIn, keysIn, pathText } from "../runtime/features/formulas/figure-reader.js";
import { evaluateFormula, type Formula, type Path } from "../runtime/features/formulas/formula.js";
import { foldName } from "../runtime/kernel/names.js";
import type { Figures } from "../runtime/results/figures.js";
import { SettingError } from "../runtime/run/errors.js";
import { numeralValue } from "../runtime/study/option-values.js";
import { leavesOf, listOfKeys } from "./grammar.js";

/** The text of each parameter, by its declared name. */
type Parameters = Readonly<Record<string, string>>;

/** What some formulas came to in one replication. */
export interface Reading {
  /** NaN for one that has no finite value, as when an average had nothing to average. */
  readonly values: readonly number[];
  /** The figures that this replication lacks although another may have them, each with the error to give if none does. */
  readonly absent: ReadonlyMap<string, string>;
}

/** The tables whose rows depend on what happened, or on a capacity or a number of units. */
const changeable = ["logs", "periods", "byUnit", "states"];
const topFigures = ["clock", "measuredTime"];

/** Throws a `SettingError` for a name that no replication can have. */
export function readFormulas(formulas: readonly Formula[], parameters: Parameters, figures: Figures): Reading {
  const reader = new FigureReader(figures);
  const source = {
    valueAt: (path: Path, keys: readonly string[]) => parameterAt(path, parameters) ?? reader.valueAt(path, keys),
    keysOf: (path: Path) => reader.keysOf(path),
  };
  const values = formulas.map((formula) => evaluateFormula(formula, source));
  const absent = reader.deadEnds.map(([path, end]) => {
    const message = describeDeadEnd(path, end);
    const mayTurnUp = end.depth < path.length && end.depth % 2 === 1 && changeable.includes(end.lastKey);
    if (!mayTurnUp) throw new SettingError("unknown-figure", message);
    return [pathText(path), message] as const;
  });
  return { values: values.map((value) => (Number.isFinite(value) ? value : Number.NaN)), absent: new Map(absent) };
}

/** For a formula that needs no figures. */
export function evaluateOnParameters(formula: Formula, parameters: Parameters): number {
  return evaluateFormula(formula, { valueAt: (path) => parameterAt(path, parameters) ?? Number.NaN, keysOf: () => [] });
}

/** Refuses, before anything has run, a lone name that is no parameter, no measure and no figure. */
export function checkNames(formula: Formula, parameters: Parameters, measures: readonly string[] = []): void {
  for (const path of figurePaths(formula, parameters)) {
    const name = pathText(path);
    if (path.length > 1 || [...topFigures, ...measures].some((known) => foldName(known) === foldName(name))) continue;
    const hint =
      didYouMean(name, [...Object.keys(parameters), ...measures]) ??
      "a figure is named in full, as in `entities.Part.exits`.";
    const kinds = measures.length > 0 ? "parameter or measure" : "parameter";
    throw new SettingError("unknown-parameter", `The model has no ${kinds} ${quote(name)}; ${hint}`);
  }
}

export function needsFigures(formula: Formula, parameters: Parameters): boolean {
  return figurePaths(formula, parameters).length > 0;
}

function figurePaths(formula: Formula, parameters: Parameters): Path[] {
  const paths = leavesOf(formula).flatMap((leaf) => ("path" in leaf ? [leaf.path] : []));
  return paths.filter((path) => parameterAt(path, parameters) === undefined);
}

/** A figure that none of many replications has is most likely misspelt. */
export function checkPresence(readings: readonly Reading[]): void {
  for (const [path, message] of readings[0]?.absent ?? []) {
    if (readings.every(({ absent }) => absent.has(path))) throw new SettingError("unknown-figure", message);
  }
}

function parameterAt(path: Path, parameters: Parameters): number | undefined {
  const name = path.length === 1 ? keyIn(parameters, path[0] as string) : undefined;
  if (name === undefined) return undefined;
  const text = parameters[name] as string;
  const value = numeralValue(text);
  if (value !== undefined) return value;
  throw new SettingError("invalid-option", `A formula cannot use ${name}, whose text ${quote(text)} is not a number.`);
}

function describeDeadEnd(path: Path, { part, depth }: Dead): string {
  const [whole, key] = [quote(pathText(path)), path[depth]];
  if (key === undefined) return `${whole} is not one figure. It has ${listOfKeys(keysIn(part))}.`;
  const owner = depth === 0 ? "a result" : quote(pathText(path.slice(0, depth)));
  if (typeof key === "number") return `There is no figure ${whole}: ${owner} has nothing in it.`;
  const hint = Array.isArray(part)
    ? `its keys are the numbers from 1 to ${part.length}.`
    : (didYouMean(key, keysIn(part)) ?? `it has ${listOfKeys(keysIn(part))}.`);
  return `There is no figure ${whole}: ${owner} has no ${quote(key)}; ${hint}`;
}
