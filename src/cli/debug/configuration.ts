// The arguments of `launch`, which a user writes in an editor's launch configuration.
import { resolve } from "node:path";
import type { Limits } from "../../model/runtime/kernel/limits.js";
import { closestTo } from "../../source/wording.js";
import { usageError } from "../failure.js";

export interface Configuration extends Partial<Limits> {
  /** This path and that of `externals` may start from `cwd`. */
  readonly program: string;
  readonly cwd?: string;
  readonly seed?: number;
  readonly replication?: number;
  readonly scenario?: string;
  readonly set?: Record<string, number | string>;
  readonly run?: number | string;
  readonly externals?: string | undefined;
  readonly allowOutside?: boolean;
  readonly stopOnEntry?: boolean;
  readonly trace?: boolean;
  readonly noDebug?: boolean;
}

/** As JSON Schema names them. Ranges and names are checked where they are used. */
export const optionTypes: Readonly<Record<keyof Configuration, readonly string[]>> = {
  program: ["string"],
  cwd: ["string"],
  seed: ["number"],
  replication: ["number"],
  scenario: ["string"],
  set: ["object"],
  run: ["number", "string"],
  externals: ["string"],
  allowOutside: ["boolean"],
  stopOnEntry: ["boolean"],
  trace: ["boolean"],
  noDebug: ["boolean"],
  maxEntities: ["number"],
  maxSteps: ["number"],
  maxEvents: ["number"],
};

/** Names from the API and from other debuggers. */
const synonyms = new Map([
  ["parameters", "set"],
  ["runLength", "run"],
  ["firstReplication", "replication"],
]);

/** Editors add fields of their own, so an unknown one is refused only if it seems meant for one of ours. */
export function readConfiguration(given: Readonly<Record<string, unknown>> = {}): Configuration {
  for (const [name, value] of Object.entries(given)) {
    const types = Object.hasOwn(optionTypes, name) ? optionTypes[name as keyof Configuration] : undefined;
    const meant = types ? undefined : (synonyms.get(name) ?? closestTo(name, Object.keys(optionTypes)));
    if (meant) throw usageError(`the launch configuration has no \`${name}\`; did you mean \`${meant}\`?`);
    const type = value === null ? "null" : Array.isArray(value) ? "list" : typeof value;
    if (types && !types.includes(type)) {
      const wanted = types.map((each) => (each === "object" ? "an object" : `a ${each}`)).join(" or ");
      throw usageError(`\`${name}\` in the launch configuration must be ${wanted}`);
    }
  }
  const { program, externals, cwd = "." } = given as Partial<Configuration>;
  if (!program) throw usageError("the launch configuration needs a `program`, the path of a model");
  return { ...given, program: resolve(cwd, program), externals: externals && resolve(cwd, externals) };
}
