import { withCommas } from "../kernel/fault.js";
import { maxCharacters } from "../kernel/limits.js";
import type { TimeUnit } from "../logic/time.js";
import type { DeclaredFile, ModelDefinition } from "./definition.js";
import { SettingError } from "./errors.js";
import type { RunOptions } from "./options.js";
import { type ReplicationResult, runReplication, type WrittenFile } from "./replication.js";
import { planRun, type Variants } from "./settings.js";

export interface RunResult {
  /** The unit of every time in the result. */
  timeUnit: TimeUnit;
  replications: ReplicationResult[];
  /** The text of each written file, by its declared path, unless the option `writeFile` took them. */
  files: Record<string, string>;
}

export interface RunnableModel {
  /** The files that the model declares. It touches no others. */
  readonly files: readonly DeclaredFile[];
  /** Runs to the end, synchronously. Throws a `SettingError` for a bad option, a `SimulationError` for a fault. */
  run(options?: RunOptions): RunResult;
}

/** Without `variants`, as in a precompiled module, parameters can be set only to what their slots take. */
export function createModel(baseline: ModelDefinition, variants?: Variants): RunnableModel {
  return {
    files: baseline.files,
    run(options = {}) {
      const { definition, settings, replications: count } = planRun(baseline, options, variants);
      const replications: ReplicationResult[] = [];
      const texts = new Map<string, string>();
      for (let replication = 1; replication <= count; replication++) {
        const { result, written } = runReplication(definition, { ...settings, replication }, options);
        replications.push(result);
        appendWritten(texts, written);
      }
      const { writeFile } = options;
      if (writeFile) for (const [path, text] of texts) writeFile(path, text);
      return { timeUnit: definition.timeUnit, replications, files: Object.fromEntries(writeFile ? [] : texts) };
    },
  };
}

function appendWritten(texts: Map<string, string>, written: readonly WrittenFile[]): void {
  for (const { path, text, wasReset } of written) {
    const whole = wasReset ? text : (texts.get(path) ?? "") + text;
    if (whole.length > maxCharacters) {
      const limit = withCommas(maxCharacters);
      throw new SettingError("too-much-output", `With this many replications, ${path} exceeds ${limit} characters.`);
    }
    texts.set(path, whole);
  }
}
