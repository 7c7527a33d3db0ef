// The trace: a line of text for each statement that runs.
import type { EventFilter } from "../events/interface.js";
import { eventMatcher } from "../events/options.js";
import type { Target } from "../lower/probes.js";
import { numberText } from "../runtime/kernel/numbers.js";
import { type Actor, describeWhereabouts } from "../runtime/plant/actor.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import type { Level } from "./chart.js";
import { type Frame, type Observer, subscriptsOf } from "./frames.js";

/** Lines are indented for each call, up to this many. */
const maxIndent = 8;

export class Tracer implements Observer {
  /** The modes of TRACE set it. */
  isOn = true;
  readonly #matches: ReturnType<typeof eventMatcher>;
  /** A line waits for the values that its statement assigns. */
  #open: { readonly frame: Frame; readonly head: string; readonly values: string[] } | undefined;

  constructor(
    private readonly sim: Simulation,
    filter: EventFilter,
    private readonly print: (line: string) => void,
  ) {
    this.#matches = eventMatcher(sim, filter);
  }

  onStatement(frame: Frame): void {
    const { signal, targets, text } = frame.point;
    this.flush();
    if (signal === "step" || signal === "cont") this.isOn = true;
    if (this.#isWanted(frame.task)) this.#begin(frame, text);
    if (targets.length === 0) this.flush();
    if (signal === "off" || signal === "close") this.isOn = false;
  }

  /** If a subroutine has run since the statement began, the value gets a line of its own. */
  onAssignment(frame: Frame, target: Target, value: number | string): void {
    if (this.#open?.frame !== frame) {
      this.flush();
      if (this.#isWanted(frame.task)) this.#begin(frame, "...");
    }
    this.#open?.values.push(describeAssignment(frame, target, value));
    if (target === frame.point.targets.at(-1)) this.flush();
  }

  /** Must be called at the end of the run, which may have come in the middle of a statement. */
  flush(): void {
    if (!this.#open) return;
    const { head, values } = this.#open;
    this.#open = undefined;
    this.print(values.length > 0 ? `${head}  -> ${values.join(", ")}` : head);
  }

  #isWanted({ entity, here }: Actor): boolean {
    if (!this.isOn) return false;
    const clock = this.sim.toTime(this.sim.clock);
    const location = (entity?.place ?? here)?.name ?? null;
    return this.#matches({ clock, entity: entity?.id ?? null, type: entity?.type.name ?? null, location });
  }

  #begin(frame: Frame, text: string): void {
    const clock = numberText(this.sim.toTime(this.sim.clock));
    const { line } = frame.point.levels.find(({ isShown }) => isShown) as Level;
    const indent = "  ".repeat(Math.min(frame.depth, maxIndent));
    const head = `${clock.padStart(12)}  ${describeActor(frame.task).padEnd(28)} ${String(line).padStart(4)}: `;
    this.#open = { frame, head: head + indent + text, values: [] };
  }
}

export function describeActor(task: Actor): string {
  return describeWhereabouts(task) + (task.entity?.isStandIn ? ", after ROUTE" : "");
}

function describeAssignment({ task, array, offset }: Frame, target: Target, value: number | string): string {
  const text = typeof value === "string" ? JSON.stringify(value) : numberText(value);
  if (!target.isIndexed) return `${target.name} = ${text}`;
  if (array) return `${target.name}[${subscriptsOf(array, offset).join(", ")}] = ${text}`;
  const variable = task.sim.variables[Math.trunc(offset) - 1];
  return `${variable?.name ?? `VARIABLE(${offset})`} = ${variable?.isInteger ? Math.trunc(Number(value)) : text}`;
}
