// The statements that speak to the host: DISPLAY and its kin, PROMPT and XSUB.
import { Fault, messageOf, type Site, StopSignal, withCommas } from "../../kernel/fault.js";
import type { OutputDetails, PromptChoice } from "../../kernel/host.js";
import { maxCharacters, maxMessages } from "../../kernel/limits.js";
import type { Actor } from "../../plant/actor.js";
import { Outbox } from "../../results/outbox.js";

export function showMessage({ sim }: Actor, kind: OutputDetails["kind"], text: string, site: Site): void {
  const outbox = sim.part(Outbox);
  outbox.characters += text.length;
  if (outbox.messages.length >= maxMessages || outbox.characters > maxCharacters) {
    const limit = `${withCommas(maxMessages)} messages or ${withCommas(maxCharacters)} characters`;
    throw new Fault("too-much-output", `The output of a replication exceeds the limit of ${limit}.`, site);
  }
  outbox.messages.push(text);
  sim.host.onOutput?.(text, { kind, clock: sim.toTime(sim.clock), replication: sim.settings.replication });
}

export function stopReplication(): never {
  throw new StopSignal();
}

/** PROMPT. Returns the host's answer, or else the present value. */
export function promptFor(task: Actor, message: string, value: number, choices: PromptChoice[], site: Site): number {
  const answer: unknown = task.sim.host.onPrompt?.({ message, value, choices }) ?? value;
  if (typeof answer === "number" && Number.isFinite(answer)) return answer;
  throw new Fault("invalid-answer", `The answer to PROMPT must be a finite number, not ${String(answer)}.`, site);
}

/** XSUB(). A function that returns nothing gives 0. */
export function callExternal({ sim }: Actor, name: string | number, args: (string | number)[], site: Site): number {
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
