// The mistakes that can be made with `for`.
import type { Problem } from "../../../source/problem.js";
import { countOf, quote, replacement } from "../../../source/wording.js";
import type { Place } from "../token.js";
import type { Name } from "../tree.js";

function invalid(message: string, span: Place, suggestion?: string): Problem {
  return { code: "invalid-for", message, span, suggestion };
}

export function malformedHead(span: Place): Problem {
  return invalid("The head of a `for` is written like `for k = 1 to 12`.", span);
}

export function misspeltCloser(span: Place): Problem {
  return { ...invalid("A `for` ends with `end_for`, alone on its line.", span), fixes: replacement(span, "end_for") };
}

export function strayCloser(span: Place): Problem {
  return invalid("This `end_for` has no `for`.", span);
}

export function notKnownYet(name: Name | undefined, span: Place): Problem {
  const message = `${name ? quote(name.text) : "This"} has no value when the model is compiled.`;
  const suggestion =
    "a bound, or `{}` in a name, is made of numbers, macros, parameters and counters; to loop in logic, use WHILE";
  return invalid(message, span, suggestion);
}

export function notWhole(value: number, span: Place): Problem {
  if (!Number.isFinite(value)) return invalid("This has no finite value.", span);
  if (Number.isInteger(value)) return invalid(`${value} does not fit in a 32-bit integer.`, span);
  return invalid(`A whole number is needed here, not ${value}.`, span, "TRUNC() cuts off a fraction");
}

export function invalidName(text: string, span: Place): Problem {
  return invalid(`This gives ${quote(text)}, which is not a name.`, span);
}

export function counterInString(counter: string, span: Place): Problem {
  const message = `In a string, \`{${counter}}\` stays as it is written.`;
  const suggestion = `join the counter with \`$\`, as in \`"Cell " $ ${counter}\``;
  return { severity: "warning", code: "suspicious-logic", message, span, suggestion };
}

export function tooLarge(limit: number, noun: "token" | "level", span: Place): Problem {
  return { code: "expansion-too-large", message: `This expands past the limit of ${countOf(limit, noun)}.`, span };
}

export function inLogic(span: Place): Problem {
  return invalid("A `for` repeats declarations or rows, and cannot stand in logic.", span, "loop with `WHILE ... DO`");
}

export function straddles(span: Place): Problem {
  return invalid("This `for` must end in the same part of the model as it begins.", span);
}
