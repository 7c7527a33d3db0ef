// Answers the requests of the Debug Adapter Protocol for a model that has been launched, on the thread that runs it.
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { QueryError, type Subject } from "../model/probes/query.js";
import type { Prompt } from "../model/runtime/kernel/host.js";
import type { SimulationError } from "../model/runtime/run/errors.js";
import type { ReplicationOutcome } from "../model/runtime/run/replication.js";
import type { Job } from "../model/studies/jobs.js";
import type { Position } from "../source/source-file.js";
import { Debugger, type DebugOptions, type Operator, type Stop } from "./debugger.js";
import { Inspection, runThread, threadOf } from "./inspection.js";
import type { Stride } from "./stepping.js";
import { clockText } from "./views.js";

/** The way to the client. All of it is synchronous, since a stopped model is in the middle of a call. */
export interface Link {
  /** Sleeps until there is a request. */
  receive(): Dap.Request;
  /** Quick enough to be asked at every statement. */
  hasRequest(): boolean;
  reply(request: Dap.Request, body: object | undefined): void;
  refuse(request: Dap.Request, message: string): void;
  announce(event: string, body?: object): void;
  print(text: string, category: "stdout" | "stderr" | "console"): void;
}

export interface SessionOptions extends Omit<DebugOptions, "canPrompt"> {
  readonly source: Dap.Source;
  isSource(path: string): boolean;
  /** The numbers that the client gives to the first line and the first column. */
  readonly origin: Position;
  readonly stopOnEntry: boolean;
  /** The model is only run. */
  readonly noDebug: boolean;
}

/** For each stop: the protocol's reason, and what an editor shows. */
const wordings = {
  entry: ["entry", "First statement"],
  step: ["step", "Step"],
  pause: ["pause", "Paused"],
  breakpoint: ["breakpoint", "Breakpoint"],
  statement: ["breakpoint", "Stopped by the model"],
  prompt: ["prompt", "Waiting for an answer"],
  fault: ["exception", "Fault"],
  deadlock: ["exception", "Deadlock"],
  end: ["end", "End of the run"],
} as const satisfies Record<Stop["reason"], readonly [string, string]>;

const editedNote = "The model has been edited. The run, and its lines, are of the old text until you restart it.\n";

type Handler = (args: never) => object | undefined;

export class Session implements Operator {
  readonly #debugger: Debugger;
  #inspection: Inspection | undefined;
  #isConfigured = false;

  constructor(
    private readonly subject: Subject,
    private readonly options: SessionOptions,
    private readonly link: Link,
  ) {
    this.#debugger = new Debugger(subject, { ...options, canPrompt: !options.noDebug }, this);
    if (options.noDebug) this.#debugger.triggers = new Set();
    else if (options.stopOnEntry) this.#debugger.stopOnEntry();
  }

  /** It begins once the client has set its breakpoints. */
  run(job: Job): ReplicationOutcome | SimulationError {
    this.link.announce("initialized");
    while (!this.#isConfigured) this.#serve();
    return this.#debugger.run(job);
  }

  attend(): void {
    while (this.link.hasRequest()) this.#serve();
  }

  onStop(stop: Stop): void {
    const { link } = this;
    const { note, prompt, sim, task, breakpoints } = stop;
    const [reason, title] = wordings[stop.reason];
    if (note && reason !== "exception") link.print(`${note}\n`, "console");
    if (prompt) link.print(questionText(prompt), "console");
    this.#inspection = new Inspection(this.subject, stop);
    link.announce("stopped", {
      ...{ reason, threadId: threadOf(task), allThreadsStopped: true },
      description: sim ? `${title}, at ${clockText(sim)}` : title,
      ...(note && { text: note }),
      ...(breakpoints && { hitBreakpointIds: breakpoints }),
    } satisfies Dap.StoppedEvent["body"]);
    let request: Dap.Request;
    do request = this.#serve();
    while (this.#debugger.stop);
    this.#inspection = undefined;
    // The client does not expect an answer to PROMPT to set the run going.
    if (request.command === "evaluate") link.announce("continued", { threadId: runThread, allThreadsContinued: true });
  }

  print(line: string): void {
    this.link.print(`${line}\n`, "stdout");
  }

  #serve(): Dap.Request {
    const request = this.link.receive();
    const { command, arguments: args = {} } = request;
    try {
      if (!Object.hasOwn(this.#handlers, command)) throw new QueryError(`mexec has no request \`${command}\`.`);
      this.link.reply(request, (this.#handlers[command] as Handler)(args as never));
    } catch (error) {
      // A request of the wrong shape is no reason to lose the run.
      this.link.refuse(request, error instanceof QueryError ? error.message : `Cannot answer ${command}: ${error}`);
    }
    return request;
  }

  get #stopped(): Inspection {
    if (!this.#inspection) throw new QueryError("The model is not stopped.");
    return this.#inspection;
  }

  readonly #handlers: Readonly<Record<string, Handler>> = {
    configurationDone: () => {
      this.#isConfigured = true;
      return undefined;
    },
    setBreakpoints: ({ source, breakpoints = [], sourceModified }: Dap.SetBreakpointsArguments) => {
      const refusal = this.#refusalFor(source);
      if (refusal) return { breakpoints: breakpoints.map(() => ({ verified: false, message: refusal })) };
      if (sourceModified) this.link.print(editedNote, "console");
      const requests = breakpoints.map((each) => ({ ...each, ...this.#shift(each, -1) }));
      return { breakpoints: this.#debugger.breakpoints.setLines(requests).map((each) => this.#forClient(each)) };
    },
    setFunctionBreakpoints: ({ breakpoints }: Dap.SetFunctionBreakpointsArguments) => {
      const verdicts = this.#debugger.breakpoints.setNames(this.options.noDebug ? [] : breakpoints);
      return { breakpoints: verdicts.map((each) => this.#forClient(each)) };
    },
    setExceptionBreakpoints: ({ filters }: Dap.SetExceptionBreakpointsArguments) => {
      if (!this.options.noDebug) this.#debugger.triggers = new Set(filters);
      return undefined;
    },
    breakpointLocations: ({ source, line, endLine = line }: Dap.BreakpointLocationsArguments) => {
      const shift = 1 - this.options.origin.line;
      const positions = this.#debugger.breakpoints.positionsIn(line + shift, endLine + shift);
      return { breakpoints: this.#refusalFor(source) ? [] : positions.map((each) => this.#forClient(each)) };
    },

    pause: () => void this.#debugger.pause(),
    continue: () => {
      if (this.#inspection) this.#debugger.resume();
      return { allThreadsContinued: true };
    },
    next: (args: Dap.NextArguments) => this.#step(args, "over"),
    stepIn: (args: Dap.StepInArguments) => this.#step(args, "in"),
    stepOut: (args: Dap.StepOutArguments) => this.#step(args, "out"),
    stepBack: ({ threadId }: Dap.StepBackArguments) => void this.#debugger.stepBack(this.#stopped.actorOf(threadId)),
    reverseContinue: () => void (this.#stopped && this.#debugger.runBack()),

    threads: () => ({ threads: this.#inspection?.threads() ?? [{ id: runThread, name: "the run" }] }),
    stackTrace: ({ threadId, startFrame = 0, levels }: Dap.StackTraceArguments) => {
      const { source } = this.options;
      const stack = this.#stopped.stackOf(threadId);
      const wanted = stack.slice(startFrame, levels ? startFrame + levels : undefined);
      return { stackFrames: wanted.map((each) => ({ ...this.#forClient(each), source })), totalFrames: stack.length };
    },
    scopes: ({ frameId }: Dap.ScopesArguments) => ({ scopes: this.#stopped.scopesOf(frameId) }),
    variables: (args: Dap.VariablesArguments) => ({ variables: this.#stopped.variables(args) }),
    evaluate: ({ expression, frameId, context }: Dap.EvaluateArguments) => {
      const { prompt } = this.#stopped.stop;
      if (!prompt || context !== "repl") return this.#stopped.evaluate(expression, frameId);
      const given = this.#stopped.valueOf(expression, "number", frameId) as number;
      const answer = prompt.choices.length > 0 ? prompt.choices[given - 1]?.value : given;
      if (answer === undefined) throw new QueryError(`Choose from 1 to ${prompt.choices.length}.`);
      this.#debugger.answer(answer);
      return { result: String(answer), variablesReference: 0 };
    },
    exceptionInfo: () => {
      const { reason, fault, note } = this.#stopped.stop;
      return { exceptionId: fault?.code ?? reason, description: note, breakMode: "always" };
    },
  };

  #step({ threadId }: { threadId: number }, stride: Stride): undefined {
    this.#debugger.step(this.#stopped.actorOf(threadId), stride);
  }

  #refusalFor({ path }: Dap.Source): string | undefined {
    if (this.options.noDebug) return "The model runs without debugging.";
    return path !== undefined && this.options.isSource(path) ? undefined : "This is not the model that is running.";
  }

  #forClient<Placed extends Partial<Position>>(placed: Placed): Placed {
    return { ...placed, ...this.#shift(placed, 1) };
  }

  /** From our lines and columns, which begin at 1, to the client's, or with -1 the other way. */
  #shift({ line, column }: Partial<Position>, direction: 1 | -1): Partial<Position> {
    const { origin } = this.options;
    return {
      ...(line !== undefined && { line: line + direction * (origin.line - 1) }),
      ...(column !== undefined && { column: column + direction * (origin.column - 1) }),
    };
  }
}

function questionText({ message, value, choices }: Prompt): string {
  const menu = choices.map(({ label }, index) => `  ${index + 1}. ${label}\n`).join("");
  const wanted = choices.length > 0 ? "the number of a choice" : "a number";
  return `${message}\n${menu}Type ${wanted} in the debug console, or continue to keep ${value}.\n`;
}
