// The statements that speak to the host: DISPLAY and its kin, PROMPT, XSUB and LOG.
import { Fault, messageOf, type Site, StopSignal, withCommas } from "../kernel/fault.js";
import type { OutputDetails, PromptChoice } from "../kernel/host.js";
import { Tally } from "../kernel/level.js";
import { maxCharacters, maxMessages } from "../kernel/limits.js";
import type { Task } from "../kernel/task.js";

export function showMessage({ sim }: Task, kind: OutputDetails["kind"], text: string, site: Site): void {
  sim.outputCharacters += text.length;
  if (sim.output.length >= maxMessages || sim.outputCharacters > maxCharacters) {
    const limit = `${withCommas(maxMessages)} messages or ${withCommas(maxCharacters)} characters`;
    throw new Fault("too-much-output", `The output of a replication exceeds the limit of ${limit}.`, site);
  }
  sim.output.push(text);
  sim.host.onOutput?.(text, { kind, clock: sim.clock, replication: sim.settings.replication });
}

export function stopReplication(): never {
  throw new StopSignal();
}

/** PROMPT. Returns the host's answer, or else the present value. */
export function promptFor(task: Task, message: string, value: number, choices: PromptChoice[], site: Site): number {
  const answer: unknown = task.sim.host.onPrompt?.({ message, value, choices }) ?? value;
  if (typeof answer === "number" && Number.isFinite(answer)) return answer;
  throw new Fault("invalid-answer", `The answer to PROMPT must be a finite number, not ${String(answer)}.`, site);
}

/** XSUB(). A function that returns nothing gives 0. */
export function callExternal({ sim }: Task, name: string | number, args: (string | number)[], site: Site): number {
  const { externals = {} } = sim.host;
  const external = Object.hasOwn(externals, name) ? externals[name] : undefined;
  if (typeof external !== "function") {
    throw new Fault("unknown-external", `XSUB calls \`${name}\`, which is not among the external functions.`, site);
  }
  let result: unknown;
  try {
    result = external(...(args as never[])) ?? 0;
  } catch (cause) {
    throw new Fault("external-failed", `The external function \`${name}\` failed: ${messageOf(cause)}`, site, cause);
  }
  if (typeof result === "number" && Number.isFinite(result)) return result;
  const found = typeof result === "number" ? result : result instanceof Promise ? "a promise" : `a ${typeof result}`;
  throw new Fault("external-failed", `The external function \`${name}\` returned ${found}, not a finite number.`, site);
}

/** LOG. */
export function logElapsed({ sim }: Task, label: string, since: number): void {
  const tally = sim.logs.get(label) ?? new Tally();
  if (tally.count === 0) sim.logs.set(label, tally);
  tally.record(sim.clock - since);
}
