import { countOf } from "../../source/wording.js";
import { Failure, faultLine } from "../failure.js";
import { inert } from "../output.js";
import type { SweepAnswer } from "./protocol.js";

/** More would push the results off the screen. */
const mostOnTerminal = 20;

/** The rows that fail under `--keep-going`. */
export class FailedRows {
  readonly #mostShown = process.stderr.isTTY ? mostOnTerminal : Number.POSITIVE_INFINITY;
  #count = 0;

  async report({ faults, unread = [] }: SweepAnswer): Promise<void> {
    const messages = [...unread, ...faults.map((fault) => faultLine(fault.filename, fault))];
    const lines = messages.slice(0, Math.max(0, this.#mostShown - this.#count)).map((message) => `${message}\n`);
    this.#count += messages.length;
    if (lines.length === 0) return;
    await new Promise((written) => process.stderr.write(inert(lines.join("")), written));
  }

  throwIfAny(total: number): void {
    if (this.#count === 0) return;
    const hint = this.#count > this.#mostShown ? "; send standard error to a file to see them all" : "";
    throw new Failure(`error: ${this.#count.toLocaleString("en-US")} of ${countOf(total, "row")} failed${hint}`);
  }
}
