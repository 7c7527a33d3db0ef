import type { Host } from "../kernel/host.js";
import type { Limits } from "../kernel/limits.js";
import { SettingError } from "../run/errors.js";

export interface RunOptions extends Host, Partial<Limits> {
  /** A whole number; 1 by default. */
  readonly seed?: number | undefined;
  readonly replications?: number | undefined;
  /** The number of the first replication, 1 by default. Each gives what it would in a study from 1. */
  readonly firstReplication?: number | undefined;
  /** The level of the intervals, from 0.5 to 0.9999; 0.95 by default. */
  readonly confidence?: number | undefined;
  readonly scenario?: string | undefined;
  /** Replaces the text of parameters, after the scenario has. */
  readonly set?: Readonly<Record<string, number | string>> | undefined;
  /** Replaces the model's run length: a number in the model's unit, or text such as "8 hr". */
  readonly runLength?: number | string | undefined;
  /** Also records contents and variables over time, in the first replication, and the number of entities in the next 19. */
  readonly timeline?: boolean | undefined;
  /** Receives each written file once, whole, when the run has succeeded. Without it they are in the result's `files`. */
  readonly writeFile?: ((path: string, text: string) => void) | undefined;
}

export interface CompareOptions extends Omit<RunOptions, "scenario"> {
  /** Two or more. "Baseline" is the model as it is written; by default it is followed by every scenario. */
  readonly scenarios?: readonly string[] | undefined;
}

/** The type of each option's value. Numbers and names are checked where they are read. */
export type OptionTypes<Name extends string = string> = Readonly<Record<Name, string | undefined>>;

export const sharedOptions: OptionTypes<
  Exclude<keyof RunOptions, "seed" | "replications" | "firstReplication" | "scenario">
> = {
  set: "object",
  runLength: undefined,
  confidence: "number",
  timeline: "boolean",
  onOutput: "function",
  onPrompt: "function",
  externals: "object",
  readFile: "function",
  writeFile: "function",
  tables: "object",
  maxEntities: undefined,
  maxSteps: undefined,
  maxEvents: undefined,
};

/** `own` are the options that the method has beside those of both `run` and `compare`. */
export function checkOptions(options: object, method: string, own: OptionTypes): void {
  const counts = { seed: undefined, replications: undefined, firstReplication: undefined };
  checkOptionTypes(options, method, { ...counts, ...own, ...sharedOptions });
}

/** A misspelt option would otherwise go unnoticed, and the figures would answer another question than was asked. */
export function checkOptionTypes(options: object, method: string, types: OptionTypes): void {
  if (!isOfType(options, "object")) throw new SettingError("invalid-option", "The options must be a plain object.");
  const known = Object.keys(types);
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) {
      throw new SettingError("invalid-option", `${method} has no option \`${name}\`. It has ${known.join(", ")}.`);
    }
    const type = types[name];
    if (type && value !== undefined && !isOfType(value, type)) {
      throw new SettingError("invalid-option", `${name} must be a ${type === "object" ? "plain object" : type}.`);
    }
  }
}

function isOfType(value: unknown, type: string): boolean {
  return typeof value === type && value !== null && !Array.isArray(value) && !(value instanceof Map);
}
