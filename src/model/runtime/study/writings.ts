import { withCommas } from "../kernel/fault.js";
import { maxCharacters } from "../kernel/limits.js";
import { SettingError } from "../run/errors.js";
import type { ReplicationOutcome } from "../run/replication.js";
import type { RunOptions } from "./options.js";

/** The text of a model's files, put together from its replications in their order. */
export class Writings {
  readonly #texts = new Map<string, string>();

  add({ written }: ReplicationOutcome): void {
    for (const { path, text, wasReset } of written) {
      const whole = wasReset ? text : (this.#texts.get(path) ?? "") + text;
      if (whole.length > maxCharacters) {
        const limit = withCommas(maxCharacters);
        throw new SettingError("too-much-output", `With this many replications, ${path} exceeds ${limit} characters.`);
      }
      this.#texts.set(path, whole);
    }
  }

  deliver(writeFile: RunOptions["writeFile"]): Record<string, string> {
    if (writeFile) for (const [path, text] of this.#texts) writeFile(path, text);
    return Object.fromEntries(writeFile ? [] : this.#texts);
  }
}
