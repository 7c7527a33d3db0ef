// The line between the adapter, which speaks to the editor, and the thread that runs the model. That thread never returns
// to its event loop during a run, so it takes its requests from the port itself, and a shared counter says when.
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { Link } from "../../debug/session.js";

export type Report =
  | { readonly kind: "reply"; readonly seq: number; readonly body: object | undefined }
  | { readonly kind: "refusal"; readonly seq: number; readonly message: string }
  | { readonly kind: "event"; readonly event: string; readonly body: object | undefined };

/** The counters that the two sides share: requests that are not yet taken, and events that are not yet written. */
export const [requestsDue, eventsDue] = [0, 1];

const charactersPerEvent = 1 << 16;
const maxEventsDue = 16;
/** Output that comes thick and fast is gathered, until the next comes this late or so many statements have run. */
const millisecondsPerFlush = 50;
const statementsPerFlush = 1 << 14;

export class ThreadLink implements Link {
  #text = "";
  #category = "";
  #polls = 0;
  #due = 0;

  constructor(
    private readonly port: MessagePort,
    private readonly counters: Int32Array,
  ) {}

  receive(): Dap.Request {
    this.flush();
    while (Atomics.load(this.counters, requestsDue) === 0) Atomics.wait(this.counters, requestsDue, 0);
    Atomics.sub(this.counters, requestsDue, 1);
    return receiveMessageOnPort(this.port)?.message;
  }

  hasRequest(): boolean {
    if (this.#text !== "" && ++this.#polls >= statementsPerFlush) this.flush();
    return Atomics.load(this.counters, requestsDue) > 0;
  }

  reply({ seq }: Dap.Request, body: object | undefined): void {
    this.#post({ kind: "reply", seq, body });
  }

  refuse({ seq }: Dap.Request, message: string): void {
    this.#post({ kind: "refusal", seq, message });
  }

  /** A model that says more than the editor takes is held up here, so that memory stays bounded. */
  announce(event: string, body?: object): void {
    this.flush();
    while (Atomics.load(this.counters, eventsDue) >= maxEventsDue) Atomics.wait(this.counters, eventsDue, maxEventsDue);
    Atomics.add(this.counters, eventsDue, 1);
    this.#post({ kind: "event", event, body });
  }

  print(text: string, category: string): void {
    if (category !== this.#category) this.flush();
    this.#category = category;
    this.#text += text;
    if (this.#text.length >= charactersPerEvent || performance.now() >= this.#due) this.flush();
  }

  flush(): void {
    const output = this.#text;
    this.#text = "";
    this.#polls = 0;
    if (output === "") return;
    this.#due = performance.now() + millisecondsPerFlush;
    this.announce("output", { category: this.#category, output });
  }

  #post(report: Report): void {
    this.port.postMessage(report);
  }
}
