import { readSync } from "node:fs";
import type { Prompt } from "../../model/index.js";
import { numeralValue } from "../../model/runtime/run/settings.js";

/** Asks until it gets an answer. An empty line, or the end of the input, keeps the present value. */
export function askOnTerminal({ message, value, choices }: Prompt): number | undefined {
  const menu = choices.map(({ label }, index) => `\n  ${index + 1}. ${label}`).join("");
  const preset = choices.length > 0 ? (choices.find((choice) => choice.value === value)?.label ?? value) : value;
  process.stderr.write(`${message}${menu}\n`);
  for (;;) {
    process.stderr.write(`${choices.length > 0 ? "Choice" : "Number"} [${preset}]: `);
    const line = readLine().trim();
    if (line === "") return undefined;
    const number = numeralValue(line);
    const answer = choices.length > 0 ? choices[(number ?? 0) - 1]?.value : number;
    if (answer !== undefined) return answer;
  }
}

/** A run is synchronous, so this blocks. A terminal hands over one line at a time. */
function readLine(): string {
  const buffer = Buffer.alloc(4096);
  return buffer.toString("utf8", 0, readSync(0, buffer));
}
