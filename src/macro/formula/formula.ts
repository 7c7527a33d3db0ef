import * as js from "../../js/builders.js";
import { load } from "../../js/load.js";
import { print } from "../../js/print.js";
import { matchAt, word } from "../../source/characters.js";
import type { Diagnostic } from "../../source/diagnostic.js";
import { checkOptionNames } from "../../source/options.js";
import { SourceFile } from "../../source/source-file.js";
import { quote } from "../../source/wording.js";
import { constants } from "../builtins.js";
import { definitionName, Unit } from "../generate/unit.js";
import { type MathLibrary, resolveOptions } from "../options.js";
import * as arithmetic from "../runtime/arithmetic.js";
import { badRange, describe, iterationLimit } from "../runtime/faults.js";
import { analyseFormula, type HostFunction } from "./analyse.js";
import { type FormulaCode, generateFormula, refusal } from "./generate.js";
import { mapperOf, refusalOf } from "./map.js";

export interface FormulaOptions {
  /** The app's own functions of numbers, by name. A formula may write the names in any case. */
  functions?: Readonly<Record<string, (...args: number[]) => number>> | undefined;
  /** Bounds the steps of all the ranges in one evaluation. Default: 1,000,000. */
  maxIterations?: number | undefined;
  /** As for `compile`. Default: "engine". */
  math?: MathLibrary | undefined;
  /** The name that errors give the text. Default: "<formula>". */
  filename?: string | undefined;
}

/** A compiled formula. It reads the own properties of `values` that it names, which must be numbers. */
export interface Formula {
  (values?: object): number;
  /** The names that it needs, in order of first use. */
  readonly names: readonly string[];
  readonly warnings: readonly Diagnostic[];
  /** Evaluates it for each element of the arrays among the values, which must be of one length. */
  map(values: object): Float64Array;
}

const defaultMaxIterations = 1_000_000;

/**
 * Compiles one expression, such as `price * (1 + tax)`. The text may come from anyone: it reaches nothing but its values
 * and `functions`, and its size and its work are bounded.
 * @throws {CompileError} if the text has errors.
 */
export function formula(text: string, options: FormulaOptions = {}): Formula {
  if (typeof text !== "string") throw new TypeError(`A formula is a string, but this is ${describe(text)}.`);
  checkOptionNames(options, ["functions", "maxIterations", "math", "filename"]);
  const { functions = {}, maxIterations = defaultMaxIterations, math, filename = "<formula>" } = options;
  const settings = resolveOptions({ maxIterations, math, filename });
  const hosts = hostsIn(functions);
  const checked = analyseFormula(new SourceFile(text, filename), hosts);

  const unit = new Unit(checked.program, settings);
  const source = print(js.program(generateFormula(checked, unit)));
  const helpers: Record<string, unknown> = { ...arithmetic, badRange, iterationLimit };
  const bindings = Object.fromEntries([...unit.helpers].map((name) => [name, helpers[name]]));
  bindings[refusal.name] = (value: unknown, position?: number) => refusalOf(checked, value, position);
  for (const [name, definition] of checked.program.functions) {
    bindings[definitionName(definition).name] = givingNumbers(hosts.get(name) as HostFunction, name);
  }
  const code = load<FormulaCode>(source, bindings);

  const names = checked.inputs.map((input) => input.text).filter((name) => !constants.has(name.toLowerCase()));
  const members = {
    names: Object.freeze(names),
    warnings: Object.freeze(checked.warnings),
    map: mapperOf(checked, code, settings),
  };
  return Object.freeze(Object.assign(code.call, members));
}

function hostsIn(functions: unknown): Map<string, HostFunction> {
  if (typeof functions !== "object" || functions === null)
    throw new TypeError("The option functions must be an object.");
  const hosts = new Map<string, HostFunction>();
  const folded = new Set<string>();
  for (const [written, host] of Object.entries(functions)) {
    const name = written.normalize();
    if (typeof host !== "function")
      throw new TypeError(`The option functions has ${quote(name)}, which is no function.`);
    if (!name || matchAt(word, name, 0) !== name) throw new TypeError(`A formula cannot spell ${quote(name)}.`);
    if (folded.has(name.toLowerCase())) throw new TypeError(`Two functions differ only in case from ${quote(name)}.`);
    folded.add(name.toLowerCase());
    hosts.set(name, host);
  }
  return hosts;
}

function givingNumbers(host: HostFunction, name: string): HostFunction {
  return (...args) => {
    const result: unknown = host(...args);
    if (typeof result === "number") return result;
    throw new TypeError(`The function ${quote(name)} must return a number, but its result is ${describe(result)}.`);
  };
}
