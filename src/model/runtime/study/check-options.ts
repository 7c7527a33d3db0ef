// A misspelt option would otherwise go unnoticed, and the figures would answer another question than was asked.
import { SettingError } from "../run/errors.js";
import type { RunOptions } from "./options.js";

/** The type of each option's value. Numbers and names are checked where they are read. */
export type OptionTypes<Name extends string = string> = Readonly<Record<Name, string | undefined>>;

export const sharedOptions: OptionTypes<Exclude<keyof RunOptions, "seed" | "replications" | "scenario">> = {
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
  checkOptionTypes(options, method, { seed: undefined, replications: undefined, ...own, ...sharedOptions });
}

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
