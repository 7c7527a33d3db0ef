// The side of the debugger that speaks to the editor. The model runs on another thread, so this one can always answer.
import { Worker } from "node:worker_threads";
import { DebugSession, Event, OutputEvent, Response, TerminatedEvent } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { Trigger } from "../../debug/debugger.js";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import type { Position } from "../../source/source-file.js";
import { eventsDue, type Report, requestsDue } from "./link.js";

export interface ThreadData {
  readonly counters: Int32Array;
  /** The numbers that the client gives to the first line and the first column. */
  readonly origin: Position;
}

const triggers: Record<Trigger, string> = {
  statement: "DEBUG and TRACE STEP",
  fault: "Faults",
  deadlock: "Deadlocks",
};

const capabilities: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsFunctionBreakpoints: true,
  supportsBreakpointLocationsRequest: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsStepBack: true,
  exceptionBreakpointFilters: Object.entries(triggers).map(([filter, label]) => ({ filter, label, default: true })),
};

/** Until the editor at the other end of standard input and output disconnects or goes away. `entry` runs worker.ts. */
export function serveEditor(entry: string): void {
  new Adapter(entry).start(process.stdin, process.stdout);
}

class Adapter extends DebugSession {
  readonly #counters = new Int32Array(new SharedArrayBuffer(8));
  /** By the number of the request. */
  readonly #unanswered = new Map<number, Dap.Request>();
  #origin: Position = { line: 1, column: 1 };
  #worker: Worker | undefined;
  #hasEnded = false;

  constructor(private readonly entry: string) {
    super();
  }

  protected override dispatchRequest(request: Dap.Request): void {
    const { command } = request;
    // The protocol's default is "path", but the library refuses a client that does not say so.
    if (command === "initialize")
      super.dispatchRequest({ ...request, arguments: { pathFormat: "path", ...request.arguments } });
    else if (command === "disconnect") super.dispatchRequest(request);
    else if (this.#hasEnded) this.#refuse(request, "The run is over.");
    else if (command === "attach") this.#refuse(request, "A model cannot be attached to: launch it.");
    else if (command === "launch" && this.#worker) this.#refuse(request, "A model has been launched already.");
    else if (command === "launch") this.#launch(request);
    else if (this.#worker) this.#forward(request);
    else this.#refuse(request, "No model has been launched.");
  }

  protected override initializeRequest(response: Dap.InitializeResponse, args: Dap.InitializeRequestArguments): void {
    this.#origin = { line: args.linesStartAt1 === false ? 0 : 1, column: args.columnsStartAt1 === false ? 0 : 1 };
    response.body = capabilities;
    this.sendResponse(response);
  }

  #launch(request: Dap.Request): void {
    const workerData: ThreadData = { counters: this.#counters, origin: this.#origin };
    this.#worker = new Worker(this.entry, { workerData, stdout: true })
      .on("message", (report: Report) => this.#pass(report))
      .on("error", (error) => this.sendEvent(new OutputEvent(`The run was cut off: ${messageOf(error)}\n`, "stderr")))
      .on("exit", (exitCode) => this.#end(exitCode));
    this.#forward(request);
  }

  #forward(request: Dap.Request): void {
    this.#unanswered.set(request.seq, request);
    this.#worker?.postMessage(request);
    Atomics.add(this.#counters, requestsDue, 1);
    Atomics.notify(this.#counters, requestsDue);
  }

  #pass(report: Report): void {
    if (report.kind === "event") {
      this.sendEvent(new Event(report.event, report.body));
      process.stdout.write("", () => {
        Atomics.sub(this.#counters, eventsDue, 1);
        Atomics.notify(this.#counters, eventsDue);
      });
      return;
    }
    const request = this.#unanswered.get(report.seq) as Dap.Request;
    this.#unanswered.delete(report.seq);
    if (report.kind === "refusal") this.#refuse(request, report.message);
    else this.sendResponse(Object.assign(new Response(request), { body: report.body }));
  }

  #end(exitCode: number): void {
    this.#hasEnded = true;
    for (const request of this.#unanswered.values()) this.#refuse(request, "The run is over.");
    this.sendEvent(new Event("exited", { exitCode }));
    this.sendEvent(new TerminatedEvent());
  }

  /** The library would take braces in a message for placeholders. */
  #refuse(request: Dap.Request, message: string): void {
    const showUser = request.command === "launch" || request.command === "attach";
    const error: Dap.Message = { id: 1, format: "{reason}", variables: { reason: message }, showUser };
    this.sendResponse(Object.assign(new Response(request, message), { body: { error } }));
  }
}
