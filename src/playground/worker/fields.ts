// Turns what was typed into the page's fields into a call.
import { type CompiledMacro, CompileError, compile } from "../../index.js";
import { evaluateConstant } from "../../macro/constant.js";
import type { Argument } from "../../macro/interface.js";
import { type CallFields, math, type RangeFields, type Source } from "../protocol.js";

export interface Call {
  readonly macro: CompiledMacro;
  readonly stop: number;
  readonly args: readonly Argument[];
}

export function prepareCall(request: Source & CallFields, maxIterations?: number): Call {
  const macro = compile(request.text, { filename: request.name, maxIterations, math }).macros[request.macro];
  if (!macro) throw new Error(`There is no macro named ${request.macro}.`);
  const stop = evaluate(request.stop, "The stop");
  const args = request.args.map((text, index) =>
    (macro.parameters[index]?.isList ? evaluateList : evaluate)(text, nameOf(macro, index + 1)),
  );
  return { macro, stop, args };
}

export function nameOf({ parameters }: CompiledMacro, position: number): string {
  return parameters[position - 1]?.name ?? `$${position}`;
}

/** The value of a number, or of any expression such as `pi / 4`. */
export function evaluate(text: string, what: string): number {
  if (/^\s*-?(?:Infinity|NaN)\s*$/.test(text)) return Number(text);
  const value = run(text, what);
  if (typeof value === "number") return value;
  throw new Error(`${what} takes a number, not a list.`);
}

function evaluateList(text: string, what: string): readonly number[] {
  if (!/^\s*(\[|$)/.test(text)) throw new Error(`${what} takes a list in brackets, such as \`[1, 2, 3]\`.`);
  return run(text, what) as readonly number[];
}

function run(text: string, what: string): number | readonly number[] {
  if (text.trim() === "") throw new Error(`${what} needs a value.`);
  try {
    return evaluateConstant(text, { math });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const [first] = error.diagnostics;
    // The compiler would say that there is no such name, though the file may well have it.
    if (first?.code === "unknown-name" || first?.code === "unknown-macro") {
      throw new Error(`${what} takes a number, or an expression such as \`pi / 4\` that uses no variable or macro.`);
    }
    throw new Error(`${what}: ${first?.message}`);
  }
}

export function evaluateWhole(text: string, what: string, low: number, high: number): number {
  const value = evaluate(text, what);
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  throw new Error(`${what} must be a whole number from ${low} to ${high.toLocaleString("en-US")}.`);
}

/** The lower end first. `steps` is the most into which it will be cut, and `what` is a noun. */
export function evaluateRange({ from, to }: RangeFields, what: string, steps: number): [low: number, high: number] {
  const ends = [evaluate(from, `The ${what}'s start`), evaluate(to, `The ${what}'s end`)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  if (high > low && Number.isFinite((high - low) * steps)) return [low, high];
  throw new Error(`A ${what} needs two different, finite ends.`);
}
