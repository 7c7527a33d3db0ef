// One stop, in the terms of the Debug Adapter Protocol: its threads, their stacks, and the values in them.
// The numbers of frames and of variables hold until the run goes on.
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { Level } from "../model/probes/chart.js";
import { type Frame, lifeOf } from "../model/probes/frames.js";
import { nameIn, Query, QueryError, type Subject } from "../model/probes/query.js";
import { describeActor } from "../model/probes/trace.js";
import { foldName } from "../model/runtime/kernel/names.js";
import { Actor } from "../model/runtime/plant/actor.js";
import type { Position } from "../source/source-file.js";
import type { Stop } from "./debugger.js";
import { type Item, type Parts, Views, valueText } from "./views.js";

/** The thread of an entity has its serial number. Those of other actors come after this one, which is the run's own. */
export const runThread = 2 ** 30;
/** An editor asks for all threads at every stop. The other entities can be found in their locations. */
const maxThreads = 100;
/** In one answer. A client that asks for pages gets them all. */
const maxParts = 10_000;

export interface StackEntry extends Position {
  readonly id: number;
  readonly name: string;
}

interface Viewpoint {
  readonly task: Actor | undefined;
  readonly frame: Frame | undefined;
}

export function threadOf(task: Actor | undefined): number {
  if (task?.entity && !task.entity.isStandIn) return task.entity.id;
  return runThread + ((task && lifeOf(task)?.serial) ?? 0);
}

export class Inspection {
  readonly #views: Views | undefined;
  readonly #viewpoints: Viewpoint[] = [];
  readonly #parts: Parts[] = [];
  #threads: Map<number, Actor | undefined> | undefined;

  constructor(
    private readonly subject: Subject,
    readonly stop: Stop,
  ) {
    const { sim, task, frame, fault, prompt } = stop;
    this.#views = sim && new Views(subject, sim, frame || fault || prompt ? task : undefined);
  }

  threads(): Dap.Thread[] {
    return Array.from(this.#actors(), ([id, task]) => ({ id, name: task ? describeActor(task) : "the run" }));
  }

  actorOf(thread: number): Actor | undefined {
    if (thread === threadOf(this.stop.task)) return this.stop.task;
    const task = this.#actors().get(thread) ?? this.stop.sim?.tasks.items.find((each) => threadOf(each) === thread);
    // A client may name the thread that it knew while the model ran.
    if (task || thread === runThread) return task ?? this.stop.task;
    throw new QueryError(`There is no thread ${thread} at this stop.`);
  }

  stackOf(thread: number): StackEntry[] {
    const task = this.actorOf(thread);
    const innermost = task && lifeOf(task)?.frame;
    const entries = (innermost?.stack ?? []).flatMap((frame) =>
      frame.point.levels
        .filter(({ isShown }) => isShown)
        .map(({ line, column, macro }) => this.#entry(macro ?? frame.logic.title, { line, column }, { task, frame })),
    );
    const fault = task === this.stop.task ? this.stop.fault : undefined;
    const isInStatement = innermost?.point.levels.some(({ line }: Level) => line === fault?.line);
    // A fault may lie in a field or a declaration, and an actor may wait outside all logic.
    if (fault ? isInStatement : innermost) return entries;
    const [line = 1, column = 1] = fault ? [fault.line, fault.column] : (task?.sim.definition.sites[task.site] ?? []);
    const name = task ? describeActor(task) : "the run";
    return [this.#entry(name, { line, column }, { task, frame: innermost }), ...entries];
  }

  scopesOf(frameId: number): Dap.Scope[] {
    const { task, frame } = this.#viewpoint(frameId);
    return (this.#views?.scopes(task, frame) ?? []).map((item) => {
      const { name, variablesReference } = this.#publish(item);
      return { name, variablesReference, expensive: false };
    });
  }

  variables({ variablesReference, filter, start = 0, count }: Dap.VariablesArguments): Dap.Variable[] {
    const parts = this.#parts[variablesReference - 1];
    if (!parts) throw new QueryError("That value belongs to an earlier stop.");
    if (filter === (parts.isIndexed ? "named" : "indexed")) return [];
    const wanted = Math.max(0, Math.min(count || Infinity, parts.length - start));
    const length = Math.min(wanted, maxParts);
    const variables = Array.from({ length }, (_, index) => this.#publish(parts.at(start + index)));
    const rest = { name: "...", value: `and ${wanted - length} more`, variablesReference: 0 };
    return wanted > length ? [...variables, rest] : variables;
  }

  /** The bare name of an array, a location or a resource gives the whole of it. */
  evaluate(text: string, frameId: number | undefined): Dap.EvaluateResponse["body"] {
    const { frame } = this.#viewpoint(frameId);
    const name = nameIn(text, this.subject, frame?.point) ?? text.trim();
    const isLocal = frame?.logic.locals.some((local) => foldName(local) === foldName(name));
    const whole = isLocal ? undefined : this.#views?.named(name);
    const item = whole ?? { name, value: valueText(this.valueOf(text, "value", frameId)) };
    const { value: result, variablesReference, indexedVariables } = this.#publish(item);
    return { result, variablesReference, ...(indexedVariables && { indexedVariables }) };
  }

  valueOf(text: string, wanted: "number" | "value", frameId: number | undefined): number | string {
    const { sim } = this.stop;
    if (!sim) throw new QueryError("The model has not been built, so nothing has a value.");
    const { task = new Actor(sim, undefined, undefined), frame } = this.#viewpoint(frameId);
    return new Query(text, wanted, this.subject, frame?.point).valueFor(task, frame);
  }

  /** The one that the stop is about, those in a deadlock, and then the oldest. */
  #actors(): Map<number, Actor | undefined> {
    if (this.#threads) return this.#threads;
    const { sim, task, stuck = [] } = this.stop;
    const others = (sim?.tasks.items ?? []).filter((each) => each.principal === each);
    const shown = others.filter((each) => each.entity || lifeOf(each)?.frame);
    const threads = new Map([[threadOf(task), task]]);
    const oldestFirst = shown.sort((left, right) => threadOf(left) - threadOf(right));
    for (const each of [...Array.from(stuck, (entity) => entity.task), ...oldestFirst]) {
      if (threads.size < maxThreads && !threads.has(threadOf(each))) threads.set(threadOf(each), each);
    }
    this.#threads = threads;
    return threads;
  }

  #entry(name: string, position: Position, viewpoint: Viewpoint): StackEntry {
    return { id: this.#viewpoints.push(viewpoint), name, ...position };
  }

  /** Without a frame, it is the top of the stack that the stop is about. */
  #viewpoint(frameId: number | undefined): Viewpoint {
    const { task } = this.stop;
    const viewpoint =
      frameId === undefined ? { task, frame: task && lifeOf(task)?.frame } : this.#viewpoints[frameId - 1];
    if (!viewpoint) throw new QueryError("That frame belongs to an earlier stop.");
    return viewpoint;
  }

  #publish({ name, value, expression, parts }: Item): Dap.Variable {
    const variablesReference = parts?.length ? this.#parts.push(parts) : 0;
    return {
      ...{ name, value, variablesReference },
      ...(expression && { evaluateName: expression }),
      ...(parts?.isIndexed && { indexedVariables: parts.length }),
    };
  }
}
