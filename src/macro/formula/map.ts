import { constants } from "../builtins.js";
import { siteOf } from "../generate/unit.js";
import type { CompiledMacro } from "../interface.js";
import { limits } from "../limits.js";
import type { Settings } from "../options.js";
import { atElement, isMacroError } from "../runtime/batch.js";
import { type Column, chunkReader, firstFlaw, isArrayOrView } from "../runtime/columns.js";
import { describe, fault } from "../runtime/faults.js";
import type { Name } from "../syntax/tree.js";
import type { CheckedFormula } from "./analyse.js";
import type { FormulaCode } from "./generate.js";
import { borrowKernels } from "./kernels.js";

/** Small enough that a chunk's inputs stay in the cache. */
const chunkLength = 2048;
/** Fewer elements are done before a macro could be compiled. */
const fewestForKernels = 20_000;

/** For a value of the input at `position`, or without one for what should have been the object of all values. */
export function refusalOf(
  { inputs, program }: CheckedFormula,
  value: unknown,
  position?: number,
  element?: number,
): Error {
  if (position === undefined)
    return new TypeError(`A formula takes an object of values, but this is ${describe(value)}.`);
  const { text, span } = inputs[position] as Name;
  const site = siteOf(undefined, span, program.file);
  if (value === undefined && element === undefined) return fault(site, "missing-argument", `${text} has no value`);
  const [label, details] = element === undefined ? [text, {}] : [`${text}[${element}]`, { element }];
  return fault(site, "invalid-argument", `${label} must be a number, but it is ${describe(value)}`, details);
}

export function mapperOf(
  checked: CheckedFormula,
  { each }: FormulaCode,
  settings: Settings,
): (values?: unknown) => Float64Array {
  let macro: CompiledMacro | undefined;
  return (values = {}) => {
    const { columns, length } = columnsIn(values, checked);
    if (length >= fewestForKernels) macro ??= asMacro(checked, settings);
    if (macro && columns.some((column) => typeof column !== "number")) return macro.map(1, ...(columns as number[]));

    const results = new Float64Array(length);
    const readers = columns.map((column) => chunkReader(column, Math.min(length, chunkLength)));
    for (let start = 0; start < length; start += chunkLength) {
      const end = Math.min(length, start + chunkLength);
      const failure = each(results.subarray(start, end), ...readers.map((read) => read(start, end)));
      if (failure)
        throw isMacroError(failure.error) ? atElement(failure.error, start + failure.element) : failure.error;
    }
    return results;
  };
}

/** The length is that of the arrays that the formula reads or, if it reads none, that of the first that there is. */
function columnsIn(values: unknown, checked: CheckedFormula): { columns: Column[]; length: number } {
  if (typeof values !== "object" || values === null) throw refusalOf(checked, values);
  let first: { name: string; length: number } | undefined;
  const columns = checked.inputs.map(({ text, span }, position): Column => {
    const value: unknown = Object.hasOwn(values, text) ? values[text as never] : constants.get(text.toLowerCase());
    if (typeof value === "number") return value;
    if (!isArrayOrView(value)) throw refusalOf(checked, value, position);
    first ??= { name: text, length: value.length };
    if (value.length !== first.length) {
      const reason = `${text} has ${value.length} elements, but ${first.name} has ${first.length}`;
      throw fault(siteOf(undefined, span, checked.program.file), "length-mismatch", reason);
    }
    const flaw = firstFlaw([value as Column], 0, value.length);
    if (flaw < value.length) throw refusalOf(checked, value[flaw], position, flaw);
    return value as Column;
  });
  return { columns, length: (first ?? Object.values(values).find(isArrayOrView))?.length ?? 1 };
}

/** As a macro of one clause. One with a range or a function of the app's would get no kernel. */
function asMacro(
  { expression, inputs, program, hasRanges, callsHost }: CheckedFormula,
  settings: Settings,
): CompiledMacro | undefined {
  if (hasRanges || callsHost || inputs.length > limits.arguments) return undefined;
  const { span } = expression;
  const definition = {
    name: { text: "formula", span },
    head: span,
    parameters: inputs.map((name) => ({ name, isList: false })),
    declarations: [],
    contracts: [],
    clauses: [{ label: undefined, accumulator: undefined, value: expression, span }],
    hasMistakes: false,
    hasLostNames: false,
    span,
  };
  return borrowKernels()?.(definition, program.file, { ...settings, budgeted: false });
}
