import { CompileError, compile } from "../../index.js";

/** The value of what was typed into a field: a number, or any expression such as `pi / 4`. */
export function evaluate(text: string, what: string): number {
  if (/^\s*-?(?:Infinity|NaN)\s*$/.test(text)) return Number(text);
  if (text.trim() === "") throw new Error(`${what} needs a value.`);
  try {
    return compile(`value = ${text}`).run().value ?? Number.NaN;
  } catch (error) {
    throw error instanceof CompileError ? new Error(`${what}: ${error.diagnostics[0]?.message}`) : error;
  }
}

export function evaluateWhole(text: string, what: string, low: number, high: number): number {
  const value = evaluate(text, what);
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  throw new Error(`${what} must be a whole number from ${low} to ${high.toLocaleString("en-US")}.`);
}
