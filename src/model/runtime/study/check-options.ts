// A misspelt option would otherwise go unnoticed, and the figures would answer another question than was asked.
import { SettingError } from "../run/errors.js";
import type { CompareOptions, RunOptions } from "./options.js";

/** The type of each option's value. Numbers and names are checked where they are read. */
const types: Readonly<Record<keyof (RunOptions & CompareOptions), string | undefined>> = {
  seed: undefined,
  replications: undefined,
  scenario: undefined,
  scenarios: undefined,
  set: "object",
  runLength: undefined,
  timeline: "boolean",
  onOutput: "function",
  onPrompt: "function",
  externals: "object",
  readFile: "function",
  writeFile: "function",
  maxEntities: undefined,
  maxSteps: undefined,
  maxEvents: undefined,
};

function isOfType(value: unknown, type: string): boolean {
  return typeof value === type && value !== null && !Array.isArray(value) && !(value instanceof Map);
}

export function checkOptions(options: CompareOptions | RunOptions, method: "run" | "compare"): void {
  if (!isOfType(options, "object")) throw new SettingError("invalid-option", "The options must be a plain object.");
  const known = Object.keys(types).filter((name) => name !== (method === "run" ? "scenarios" : "scenario"));
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) {
      throw new SettingError("invalid-option", `${method} has no option \`${name}\`. It has ${known.join(", ")}.`);
    }
    const type = types[name as keyof typeof types];
    if (type && value !== undefined && !isOfType(value, type)) {
      throw new SettingError("invalid-option", `${name} must be a ${type === "object" ? "plain object" : type}.`);
    }
  }
}
