// The debugger as a child process. VS Code would start one itself, but has no option for the shell that `mexec.cmd` needs.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { DebugAdapter, DebugProtocolMessage } from "vscode";
import { Emitter, type Message, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import type { Executable } from "./command.js";

/** Both protocols frame their messages in the same way, so the language client's reader and writer serve. */
export class DebugProcess implements DebugAdapter {
  readonly #emitter = new Emitter<DebugProtocolMessage>();
  readonly onDidSendMessage = this.#emitter.event;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #writer: StreamMessageWriter;
  readonly #unanswered = new Map<number, Dap.Request>();
  /** Why the process is gone, once it is. */
  #failure: string | undefined;

  constructor({ command, args, options }: Executable, env = process.env) {
    this.#child = spawn(command, args, { ...options, env, windowsHide: true });
    this.#writer = new StreamMessageWriter(this.#child.stdin);
    new StreamMessageReader(this.#child.stdout).listen((message) => {
      this.#unanswered.delete((message as Partial<Dap.Response>).request_seq ?? 0);
      this.#emitter.fire(message);
    });
    let complaint = "";
    this.#child.stderr.on("data", (chunk) => (complaint += chunk));
    this.#child.on("error", (error) => this.#fail(`Cannot start ${command}: ${error.message}`));
    // The reader passes on its last messages in later turns of the event loop.
    this.#child.on("close", () => setTimeout(() => this.#fail(`${command} has ended. ${complaint}`.trim()), 100));
  }

  handleMessage(message: DebugProtocolMessage): void {
    const request = message as Dap.Request;
    this.#unanswered.set(request.seq, request);
    if (this.#failure) this.#fail(this.#failure);
    // A write fails only if the process is gone, which is reported.
    else this.#writer.write(message as Message).catch(() => {});
  }

  /** The debugger ends with its input. A signal would reach only the shell. */
  dispose(): void {
    this.#child.stdin.end();
  }

  #fail(reason: string): void {
    const message = this.#failure ?? reason;
    for (const { seq, command } of this.#unanswered.values()) {
      this.#emitter.fire({ seq: 0, type: "response", request_seq: seq, command, success: false, message });
    }
    this.#unanswered.clear();
    if (!this.#failure) this.#emitter.fire({ seq: 0, type: "event", event: "terminated" });
    this.#failure = message;
  }
}
