// Finds the call that the cursor is in, and the parameters in a signature.
import type { Span } from "../source/source-file.js";
import type { Passage, Signature } from "./document.js";

export interface OpenBracket {
  readonly index: number;
  /** The commas between it and the cursor. */
  readonly commas: number;
}

/**
 * The brackets among `tokens[first..last]` that are still open after them, innermost first. The stretch itself comes
 * at the end, with the index `first - 1`.
 */
export function openBrackets(tokens: readonly { readonly key: string }[], first: number, last: number): OpenBracket[] {
  const stack = [{ index: first - 1, commas: 0 }];
  for (let index = first; index <= last; index++) {
    const key = tokens[index]?.key;
    if (key === "(" || key === "[") stack.push({ index, commas: 0 });
    else if ((key === ")" || key === "]") && stack.length > 1) stack.pop();
    else if (key === ",") (stack.at(-1) as { commas: number }).commas++;
  }
  return stack.reverse();
}

/** The parameters of `N(mean, sd [, stream])`, `S(real x)` or `P(x, c[])`. */
export function parametersOf(label: string): Span[] {
  const start = label.indexOf("(") + 1;
  const list = start === 0 ? "" : label.slice(start, label.lastIndexOf(")") >>> 0);
  return Array.from(list.matchAll(/[^\s,[\]]+(?: [^\s,[\]]+)?(?:\[\])?/g), ({ 0: name, index }) => ({
    start: start + index,
    end: start + index + name.length,
  }));
}

/** A last parameter of `...` takes all further arguments. */
export function signatureOf(label: string, argument: number, passages: readonly Passage[]): Signature {
  const parameters = parametersOf(label);
  const active = /\.\.\.\]*\)$/.test(label) ? Math.min(argument, parameters.length - 1) : argument;
  return { label, parameters, active, passages };
}
