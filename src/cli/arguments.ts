import { evaluateConstant } from "../macro/constant.js";
import type { MathLibrary } from "../macro/options.js";
import { meaningOfCommas, numberValue, plainOperator, unsignedNumber } from "../source/characters.js";
import { CompileError } from "../source/diagnostic.js";
import { quote } from "../source/wording.js";
import type { DecimalMark } from "../table/numerals.js";
import { usageError } from "./failure.js";

export type Argument = number | readonly number[];

const decimal = new RegExp(`^${unsignedNumber.source}$`);

const commaHints = {
  decimal: "use a decimal point, not a decimal comma",
  thousands: "leave out the thousands separators",
  either: "use no thousands separator, and a decimal point, not a decimal comma",
};

/** A number, a constant expression or a list as a macro file spells it, or `Infinity` or `NaN` as results are printed. */
export function parseArgument(text: string, what: string, math?: MathLibrary): Argument {
  const sign = /^[-+]$/.test(plainOperator(text.charAt(0))) ? plainOperator(text.charAt(0)) : "";
  const digits = text.slice(sign.length);
  if (decimal.test(digits) || digits === "Infinity" || digits === "NaN") return numberValue(sign + digits);

  const kind = text.trimStart().startsWith("[") ? "a list of numbers" : "a number";
  const refusal = (hint = "") => usageError(`${what} must be ${kind}, but it is ${quote(text)}${hint && `; ${hint}`}`);
  const meaning = meaningOfCommas(digits);
  if (meaning) throw refusal(commaHints[meaning]);
  if (text.includes(":")) throw refusal("only `mexec sweep` takes a range there");
  try {
    return evaluateConstant(text, { math });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const [first] = error.diagnostics;
    if (first?.code !== "unknown-name") throw refusal(first && asClause(first.message));
    // A word processor turns two hyphens into a dash.
    const isFlag = /^[\u2013\u2014][a-z-]+$/.test(text);
    throw refusal(isFlag ? "a flag starts with two hyphens" : "an expression may use `pi`, `e` and the functions");
  }
}

function asClause(sentence: string): string {
  return sentence.replace(/^[A-Z](?=[a-z ])/, (capital) => capital.toLowerCase()).replace(/\.$/, "");
}

export function parseNumber(text: string, what: string, math?: MathLibrary): number {
  const value = parseArgument(text, what, math);
  if (typeof value === "number") return value;
  throw usageError(`${what} must be a number, but it is the list ${quote(text)}`);
}

/** As it is typed or, for `@file.csv:heading`, the list that was read. */
export type GivenArgument = string | readonly number[];

/** Reads the lists that are columns of files. `paths` are those files. */
export async function readLists(
  texts: readonly string[],
  marks: { decimal?: DecimalMark | undefined; decimalSetting?: string } = {},
): Promise<{ given: GivenArgument[]; paths: string[] }> {
  const given: GivenArgument[] = [...texts];
  const paths: string[] = [];
  for (const [index, text] of texts.entries()) {
    if (!text.startsWith("@")) continue;
    const { readList, splitColumnText } = await import("./table-input.js");
    const { path, heading } = splitColumnText(text);
    given[index] = await readList(path, heading, marks);
    paths.push(path);
  }
  return { given, paths };
}

export function parseCall(
  stopText: string,
  given: readonly GivenArgument[],
  math?: MathLibrary,
): { stop: number; args: Argument[] } {
  const stop = parseNumber(stopText, "the stop", math);
  const args = given.map((each, index) =>
    typeof each === "string" ? parseArgument(each, `argument $${index + 1}`, math) : each,
  );
  return { stop, args };
}
