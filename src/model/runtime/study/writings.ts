import { withCommas } from "../kernel/fault.js";
import { maxCharacters } from "../kernel/limits.js";
import { SettingError } from "../run/errors.js";
import type { ReplicationOutcome } from "../run/replication.js";
import type { RunOptions } from "./options.js";
import type { StudyResult } from "./results.js";

export type Delivery = Pick<StudyResult, "files" | "workbooks">;

/** The text of a model's files, put together from its replications in their order. */
export class Writings {
  protected readonly texts = new Map<string, string>();

  add({ written }: ReplicationOutcome): void {
    for (const { path, text, wasReset } of written) {
      const whole = wasReset ? text : (this.texts.get(path) ?? "") + text;
      if (whole.length > maxCharacters) {
        const limit = withCommas(maxCharacters);
        throw new SettingError("too-much-output", `With this many replications, ${path} exceeds ${limit} characters.`);
      }
      this.texts.set(path, whole);
    }
  }

  deliver(writeFile: RunOptions["writeFile"]): Delivery {
    if (writeFile) for (const [path, text] of this.texts) writeFile(path, text);
    return { files: Object.fromEntries(writeFile ? [] : this.texts) };
  }
}
