// Runs one replication under control. A stop is a call that does not return until the user goes on, so the run keeps its stack.
import type { Attach } from "../model/events/listen.js";
import { type Frame, lifeOf, type Observer, Tracker } from "../model/probes/frames.js";
import type { Subject } from "../model/probes/query.js";
import { describeActor, Tracer } from "../model/probes/trace.js";
import type { Host, Prompt } from "../model/runtime/kernel/host.js";
import type { Actor } from "../model/runtime/plant/actor.js";
import type { Entity } from "../model/runtime/plant/entity.js";
import type { Simulation } from "../model/runtime/plant/simulation.js";
import { SimulationError } from "../model/runtime/run/errors.js";
import type { ReplicationOutcome } from "../model/runtime/run/replication.js";
import { type Job, Runner } from "../model/studies/jobs.js";
import { Breakpoints } from "./breakpoints.js";
import { Journal } from "./journal.js";
import { Step, type Stride } from "./stepping.js";

/** What stops a run without a breakpoint. "statement" is DEBUG, and TRACE in the mode STEP. */
export type Trigger = "statement" | "fault" | "deadlock";

interface Cause {
  readonly reason: "entry" | "step" | "pause" | "breakpoint" | "prompt" | "end" | Trigger;
  /** What else the user should know. */
  readonly note?: string | undefined;
  readonly breakpoints?: number[];
}

export interface Stop extends Cause {
  /** None before the model is built. */
  readonly sim: Simulation | undefined;
  /** The actor that the stop is about. */
  readonly task: Actor | undefined;
  /** Set if that actor is about to run a statement. Other stops come in the middle of one, or after the last. */
  readonly frame?: Frame;
  readonly fault?: SimulationError;
  readonly prompt?: Prompt;
  readonly stuck?: ReadonlySet<Entity>;
}

/** Whoever controls the debugger. */
export interface Operator {
  /** Is called at every statement, to give orders that cannot wait for a stop. */
  attend(): void;
  /** Returns once it has told the debugger how to go on. */
  onStop(stop: Stop): void;
  print(line: string): void;
}

export interface DebugOptions {
  readonly host: Pick<Host, "readFile" | "tables" | "externals">;
  /** Whether the trace is on from the start. */
  readonly isTracing: boolean;
  readonly canPrompt: boolean;
}

/** Where the run is going. Positions count statements from the start of the run. */
type Goal =
  | { readonly kind: "run" | "pause" }
  | { readonly kind: "step"; readonly step: Step; readonly name: string }
  | Seek
  /** The latest stop up to a position. It is known only on getting there, and is then sought. */
  | { readonly kind: "search"; readonly limit: number; best: Seek };

interface Seek {
  readonly kind: "seek";
  readonly position: number;
  readonly cause: Cause;
}

const entry: Seek = { kind: "seek", position: 1, cause: { reason: "entry" } };

/** Is thrown through the model, to run it again from its start. */
class Rewind {}

export class Debugger implements Observer {
  readonly breakpoints: Breakpoints;
  triggers: ReadonlySet<string> = new Set<Trigger>(["statement", "fault", "deadlock"]);
  /** While the run is stopped. */
  stop: Stop | undefined;
  readonly #journal = new Journal();
  #goal: Goal = { kind: "run" };
  #mustRewind = false;
  #answer: number | undefined;
  /** These belong to the present pass. */
  #tracker: Tracker | undefined;
  #tracer: Tracer | undefined;
  #stuck: ReadonlySet<Entity> | undefined;

  constructor(
    readonly subject: Subject,
    private readonly options: DebugOptions,
    private readonly operator: Operator,
  ) {
    this.breakpoints = new Breakpoints(subject);
  }

  /** Returns when the user has gone past the end. */
  run(job: Job): ReplicationOutcome | SimulationError {
    for (;;) {
      try {
        return this.#pass(job);
      } catch (thrown) {
        if (!(thrown instanceof Rewind)) throw thrown;
      }
    }
  }

  stopOnEntry(): void {
    this.#goal = entry;
  }

  pause(): void {
    if (!this.stop) this.#goal = { kind: "pause" };
  }

  resume(): void {
    this.#goOn({ kind: "run" });
  }

  step(task: Actor | undefined, stride: Stride): void {
    this.#goOn(task ? { kind: "step", step: new Step(task, stride), name: describeActor(task) } : { kind: "pause" });
  }

  /** To the actor's statement before this one. One that waits, or has failed, goes to the start of its statement. */
  stepBack(task: Actor | undefined): void {
    const life = task && lifeOf(task);
    const frame = life?.frame ?? life?.root;
    const position = (frame === this.stop?.frame ? frame?.earlier : frame?.position) || this.#latestPassed;
    this.#goBack(position > 0 ? { kind: "seek", position, cause: { reason: "step" } } : entry);
  }

  /** To the latest statement at which the present breakpoints would have stopped the run, or else to the first. */
  runBack(): void {
    const limit = this.#latestPassed;
    this.#goBack(limit > 0 ? { kind: "search", limit, best: entry } : entry);
  }

  /** At a PROMPT. The run goes on as it was going. */
  answer(value: number): void {
    this.#answer = value;
    this.#goOn(this.#goal);
  }

  onStatement(frame: Frame): void {
    this.#tracer?.flush();
    this.operator.attend();
    if (this.#stuck !== undefined) this.#stopAtDeadlock();
    const cause = this.#causeAt(frame);
    if (cause !== undefined) this.#halt({ ...cause, task: frame.task, frame });
    this.#tracer?.onStatement(frame);
  }

  onAssignment(...assignment: Parameters<Observer["onAssignment"]>): void {
    this.#tracer?.onAssignment(...assignment);
  }

  get #latestPassed(): number {
    return (this.#tracker?.position ?? 0) - (this.stop?.frame ? 1 : 0);
  }

  #goOn(goal: Goal): void {
    if (this.stop?.frame) this.breakpoints.arm(this.stop.frame);
    this.#goal = goal;
    this.stop = undefined;
  }

  #goBack(goal: Goal): void {
    this.#goOn(goal);
    this.#mustRewind = true;
  }

  #pass(job: Job): ReplicationOutcome | SimulationError {
    this.#journal.rewind();
    this.breakpoints.arm(undefined);
    [this.#tracker, this.#tracer, this.#stuck, this.#mustRewind] = [undefined, undefined, undefined, false];
    const { host, canPrompt } = this.options;
    // A new runner, since one would hold on to the kept arrays of a pass that was cut short.
    const runner = new Runner(() => this.subject.model.definition, {
      host: {
        ...host,
        externals: this.#journal.guard(host.externals),
        onOutput: this.#print,
        onPrompt: canPrompt ? (prompt) => this.#journal.recall(() => this.#ask(prompt)) : undefined,
      },
      watchersOf: () => [this.#attach],
    });
    const outcome = runner.run(job, () => this.operator.attend());
    this.#finish(outcome instanceof SimulationError ? outcome : undefined);
    return outcome;
  }

  readonly #attach: Attach = (sim) => {
    this.#tracker = new Tracker(sim, this);
    this.#tracer = new Tracer(sim, {}, this.#print);
    this.#tracer.isOn = this.options.isTracing;
    return (kind, subject) => {
      if (kind === "deadlock") this.#stuck = subject;
    };
  };

  readonly #print = (line: string): void => {
    if (this.#journal.isNewLine()) this.operator.print(line);
  };

  #finish(fault: SimulationError | undefined): void {
    this.#tracer?.flush();
    if (this.#stuck) this.#stopAtDeadlock();
    const goal = this.#goal;
    if (fault && this.triggers.has("fault")) {
      this.#halt({ reason: "fault", note: fault.reason, task: this.#tracker?.sim.current, fault });
    } else if (!fault && goal.kind !== "run") {
      this.#halt({ reason: "end", task: goal.kind === "step" ? goal.step.survivor : undefined });
    }
  }

  #causeAt(frame: Frame): Cause | undefined {
    const goal = this.#goal;
    switch (goal.kind) {
      case "run":
        return this.#trapAt(frame);
      case "pause":
        return { reason: "pause" };
      case "seek":
        return frame.position === goal.position ? goal.cause : undefined;
      case "step": {
        const trap = this.#trapAt(frame);
        if (goal.step.follows(frame)) return trap ?? (goal.step.endsAt(frame) ? { reason: "step" } : undefined);
        return goal.step.survivor ? undefined : { reason: "step", note: `No more runs for ${goal.name}.` };
      }
      case "search": {
        const cause = this.#trapAt(frame);
        if (cause) goal.best = { kind: "seek", position: frame.position, cause };
        if (frame.position < goal.limit) return undefined;
        if (goal.best.position === frame.position) return goal.best.cause;
        this.#goal = goal.best;
        throw new Rewind();
      }
    }
  }

  #trapAt(frame: Frame): Cause | undefined {
    const hit = this.breakpoints.hitAt(frame);
    if (hit) {
      const note = hit.problem && `The condition of a breakpoint has failed. ${hit.problem}`;
      return { reason: "breakpoint", breakpoints: hit.ids, note };
    }
    const { signal } = frame.point;
    const isAsked = (signal === "debug" || signal === "step") && this.triggers.has("statement");
    return isAsked ? { reason: "statement" } : undefined;
  }

  /** The warning is written after the listeners have heard, so the stop waits for what comes next. Nothing has moved by then. */
  #stopAtDeadlock(): void {
    const stuck = this.#stuck as ReadonlySet<Entity>;
    this.#stuck = undefined;
    const isReplay = this.#goal.kind === "seek" || this.#goal.kind === "search";
    if (isReplay || !this.triggers.has("deadlock")) return;
    const [first] = stuck;
    const note = this.#tracker?.sim.warnings.findLast(({ code }) => code === "deadlock")?.message;
    this.#halt({ reason: "deadlock", note, task: first?.task, stuck });
  }

  #ask(prompt: Prompt): number | undefined {
    this.#answer = undefined;
    this.#halt({ reason: "prompt", task: this.#tracker?.sim.current, prompt });
    return this.#answer;
  }

  #halt(stop: Omit<Stop, "sim">): void {
    this.stop = { ...stop, sim: this.#tracker?.sim };
    this.operator.onStop(this.stop);
    if (this.#mustRewind) throw new Rewind();
  }
}
