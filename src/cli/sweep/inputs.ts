// Where the stop and each argument of a sweep come from.
import type { CompiledMacro } from "../../macro/interface.js";
import { quote } from "../../source/wording.js";
import { type Argument, parseArgument, parseNumber } from "../arguments.js";
import { usageError } from "../failure.js";
import type { Input, Source } from "./protocol.js";
import { isRangeText, parseRange, parseRangeOfStops } from "./range.js";

interface Circumstances {
  /** Whether there is an `--input`. */
  readonly hasFile: boolean;
}

const fromFile: Source = { kind: "file" };

/** The stop, then the arguments. */
export function parseSources(stopText: string, argumentTexts: readonly string[], { hasFile }: Circumstances): Source[] {
  return [stopText, ...argumentTexts].map((text, place): Source => {
    const what = place === 0 ? "the stop" : `argument $${place}`;
    if (text === "_") {
      if (hasFile) return fromFile;
      throw usageError(`${what} is \`_\`, which stands for a column of --input, but there is no --input`);
    }
    if (!isRangeText(text)) return fixed(place === 0 ? parseNumber(text, what) : parseArgument(text, what));
    if (hasFile) throw usageError(`the rows come from --input, so ${what} cannot be the range ${quote(text)}`);
    return { kind: "range", range: place === 0 ? parseRangeOfStops(text) : parseRange(text, what) };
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
    if (isList && source.kind !== "list") throw usageError(`${what} must be a list on the command line, like '[1, 2]'`);
    if (!isList && source.kind === "list") throw usageError(`${what} must be a number, but it is a list`);
    if (place === 0) return { ...source, name: "stop", isShown: source.kind !== "number" };
    return { ...source, name, isShown: !isList };
  });
}
