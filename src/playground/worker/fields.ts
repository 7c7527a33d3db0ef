import { CompileError, compile } from "../../index.js";

/** The value of what was typed into a field: a number, or any expression such as `pi / 4`. */
export function evaluate(text: string, what: string): number {
  if (/^\s*-?(?:Infinity|NaN)\s*$/.test(text)) return Number(text);
  if (text.trim() === "") throw new Error(`${what} needs a value.`);
  try {
    return compile(`value = ${text}`).run().value ?? Number.NaN;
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
