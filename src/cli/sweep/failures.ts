import type { PackedFault } from "../../parallel/protocol.js";
import { countOf } from "../../source/wording.js";
import { Failure, faultLine } from "../failure.js";
import { inert } from "../output.js";

/** More would push the results off the screen. */
const mostOnTerminal = 20;

/** The rows that fail under `--keep-going`. */
export class FailedRows {
  readonly #mostShown = process.stderr.isTTY ? mostOnTerminal : Number.POSITIVE_INFINITY;
  #count = 0;

  async report(faults: readonly PackedFault[]): Promise<void> {
    const shown = faults.slice(0, Math.max(0, this.#mostShown - this.#count));
    this.#count += faults.length;
    if (shown.length === 0) return;
    const lines = shown.map((fault) => `${faultLine(fault.filename, fault)}\n`);
    await new Promise((written) => process.stderr.write(inert(lines.join("")), written));
  }

  throwIfAny(total: number): void {
    if (this.#count === 0) return;
    const hint = this.#count > this.#mostShown ? "; send standard error to a file to see them all" : "";
    throw new Failure(`error: ${this.#count.toLocaleString("en-US")} of ${countOf(total, "row")} failed${hint}`);
  }
}
