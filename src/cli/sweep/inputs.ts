// Where the stop and each argument of a sweep come from.
import type { CompiledMacro } from "../../macro/interface.js";
import type { MathLibrary } from "../../macro/options.js";
import { didYouMean, formatNumber, quote } from "../../source/wording.js";
import { type Argument, type GivenArgument, parseArgument, parseNumber } from "../arguments.js";
import { usageError } from "../failure.js";
import type { Range } from "./grid.js";
import type { Input, Source } from "./protocol.js";

interface Circumstances {
  /** Whether there is an `--input`. */
  readonly hasFile: boolean;
  readonly math?: MathLibrary | undefined;
}

const fromFile: Source = { kind: "file" };

/** The stop, then the arguments. */
export function parseSources(
  stopText: string,
  args: readonly GivenArgument[],
  { hasFile, math }: Circumstances,
): Source[] {
  return [stopText, ...args].map((text, place): Source => {
    if (typeof text !== "string") return fixed(text);
    const what = place === 0 ? "the stop" : `argument $${place}`;
    if (text === "_") {
      if (hasFile) return fromFile;
      throw usageError(`${what} is \`_\`, which stands for a column of --input, but there is no --input`);
    }
    if (!isRangeText(text)) return fixed(place === 0 ? parseNumber(text, what, math) : parseArgument(text, what, math));
    if (hasFile) throw usageError(`the rows come from --input, so ${what} cannot be the range ${quote(text)}`);
    return { kind: "range", range: place === 0 ? parseRangeOfStops(text, math) : parseRange(text, what, math) };
  });
}

function fixed(value: Argument): Source {
  return typeof value === "number" ? { kind: "number", value } : { kind: "list", value };
}

/** With a file, its columns fill the places that are left, and a list goes on to the next parameter that takes one. */
export function placeSources(
  given: readonly Source[],
  parameters: CompiledMacro["parameters"],
  { hasFile }: Circumstances,
): Input[] {
  const sources = [...given];
  for (const [index, { isList }] of hasFile ? parameters.entries() : []) {
    const source = sources[index + 1];
    const isListAhead = parameters.slice(index).some((later) => later.isList);
    if (!source || (source.kind === "list" && !isList && isListAhead)) sources.splice(index + 1, 0, fromFile);
  }
  if (hasFile && !sources.includes(fromFile)) {
    throw usageError("no argument is left for --input to fill; leave one out, or put `_` in its place");
  }
  return sources.map((source, place) => {
    const { name = `x${place}`, isList = false } = parameters[place - 1] ?? {};
    const what = `argument $${place}${parameters[place - 1]?.name ? ` (${name})` : ""}`;
    if (isList && source.kind !== "list")
      throw usageError(`${what} must be a list on the command line, like '[1, 2]' or @file.csv:heading`);
    if (!isList && source.kind === "list") throw usageError(`${what} must be a number, but it is a list`);
    if (place === 0) return { ...source, name: "stop", isShown: source.kind !== "number" };
    return { ...source, name, isShown: !isList };
  });
}

/** What headings and `--column` may call an input, the best first. */
export function namesOf({ name }: Input, place: number): string[] {
  return place === 0 ? [name] : [name, `x${place}`];
}

/** Gives inputs the headings of `--column NAME=HEADING`. */
export function withHeadings(inputs: readonly Input[], assignments: readonly string[]): Input[] {
  const headed = [...inputs];
  const names = inputs.map(namesOf);
  for (const assignment of assignments) {
    const [, name = "", heading = ""] = /^([^=]*)=(.*)$/s.exec(assignment)?.map((part) => part.trim()) ?? [];
    if (!name || !heading) throw usageError(`--column takes NAME=HEADING, not ${quote(assignment)}`);
    // A parameter that is itself called `stop` comes before the stop.
    const place = names.findLastIndex((each) => each.includes(name));
    const input = headed[place];
    if (!input) {
      const known = inputs.map((each) => each.name);
      const hint = didYouMean(name, known) ?? `there are ${known.map(quote).join(", ")}`;
      throw usageError(`--column names ${quote(name)}, which is no parameter; ${hint}`);
    }
    if (input.kind === "list") throw usageError(`${name} is a list; give it as the argument @file.csv:${heading}`);
    if (input.kind !== "file") throw usageError(`--column names ${name}, which is also given; put \`_\` in its place`);
    if (input.heading !== undefined) throw usageError(`--column names ${name} twice`);
    headed[place] = { ...input, heading };
  }
  return headed;
}

export function isRangeText(text: string): boolean {
  return text.includes(":");
}

function parseRange(text: string, what: string, math?: MathLibrary): Range {
  const parts = text.split(":");
  if (parts.length !== 3) {
    throw usageError(`${what} must be a number or a range from:to:count, but it is ${quote(text)}`);
  }
  const [from = 0, to = 0, count = 0] = parts.map((part) => parseNumber(part, `each part of ${what}`, math));
  if (!Number.isFinite(to - from)) throw usageError(`the range ${quote(text)} needs finite ends`);
  // One value cannot include two ends, so that 1 is meant as a step.
  const fewest = from === to ? 1 : 2;
  if (!Number.isSafeInteger(count) || count < fewest) {
    throw usageError(
      `the range ${quote(text)} needs a whole count of at least ${fewest}${hintForStep(from, to, count)}`,
    );
  }
  return { from, to, count };
}

/** A stop of 2.5 would run as 2, and one of 0.5 among counts as a precision: the table would mislead. */
function parseRangeOfStops(text: string, math?: MathLibrary): Range {
  const range = parseRange(text, "the stop", math);
  const { from, to, count } = range;
  const [lowest, highest] = [Math.min(from, to), Math.max(from, to)];
  if (lowest > 0 && highest < 1) return range;
  const hasWholeEnds = lowest >= 0 && Number.isSafeInteger(from) && Number.isSafeInteger(to);
  if (hasWholeEnds && (count === 1 || (to - from) % (count - 1) === 0)) return range;
  const hint = hasWholeEnds ? `; ${quote(spell(from, to, highest - lowest + 1))} has every count` : "";
  throw usageError(`the stops ${quote(text)} must all be whole counts, or all precisions between 0 and 1${hint}`);
}

function hintForStep(from: number, to: number, step: number): string {
  const steps = Math.round(Math.abs((to - from) / step));
  if (!Number.isSafeInteger(steps) || steps < 1) return "";
  return `; its third part is the number of values, not a step: try ${quote(spell(from, to, steps + 1))}`;
}

function spell(...parts: [from: number, to: number, count: number]): string {
  return parts.map(formatNumber).join(":");
}
