import { createInterface, type Interface } from "node:readline";
import type { Prompt } from "../../model/index.js";
import { numeralValue } from "../../model/runtime/study/option-values.js";
import { inert } from "../output.js";

/** Puts the questions of PROMPT on the terminal. Standard input is left alone until the first one. */
export class Prompter {
  #reader: Interface | undefined;
  #lines: AsyncIterator<string, undefined> | undefined;

  /** Asks until it gets an answer. An empty line, the end of the input or an interrupt gives none. */
  async ask({ message, value, choices }: Prompt, interrupt: AbortSignal): Promise<number | undefined> {
    this.#reader ??= createInterface({ input: process.stdin, terminal: false, signal: interrupt });
    this.#lines ??= this.#reader[Symbol.asyncIterator]();
    const menu = choices.map(({ label }, index) => `\n  ${index + 1}. ${label}`).join("");
    const preset = choices.length > 0 ? (choices.find((choice) => choice.value === value)?.label ?? value) : value;
    process.stderr.write(inert(`${message}${menu}\n`));
    for (;;) {
      process.stderr.write(inert(`${choices.length > 0 ? "Choice" : "Number"} [${preset}]: `));
      const line = (await this.#lines.next()).value?.trim();
      if (!line) return undefined;
      const number = numeralValue(line);
      const answer = choices.length > 0 ? choices[(number ?? 0) - 1]?.value : number;
      if (answer !== undefined) return answer;
    }
  }

  close(): void {
    this.#reader?.close();
  }
}
