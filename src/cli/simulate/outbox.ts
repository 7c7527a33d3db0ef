import type { ReplicationOutcome } from "../../model/runtime/run/replication.js";
import { Packer } from "./packing.js";
import type { Dispatch, Notice } from "./protocol.js";

const batchMilliseconds = 40;

/** What a thread has to tell the command. It goes in batches, since a message costs as much as hundreds of events. */
export class Outbox {
  job = 0;
  readonly #post: (dispatch: Dispatch) => void;
  readonly #packer = new Packer();
  #notices: Notice[] = [];
  #text = "";
  #nextBatch = 0;

  constructor(post: (dispatch: Dispatch) => void) {
    this.#post = post;
  }

  get isDue(): boolean {
    return performance.now() >= this.#nextBatch;
  }

  add(notice: Notice): void {
    this.#closeText();
    this.#notices.push(notice);
  }

  addOutcome(series: number, outcome: ReplicationOutcome): void {
    this.add({ job: this.job, kind: "done", outcome: this.#packer.pack(series, outcome) });
  }

  print(text: string): void {
    this.#text += text;
    this.sendIfDue();
  }

  sendIfDue(): void {
    if (this.isDue) this.send();
  }

  send(): void {
    this.#closeText();
    if (this.#notices.length === 0) return;
    this.#post({ notices: this.#notices, numbers: this.#packer.takeNumbers() });
    this.#notices = [];
    this.#nextBatch = performance.now() + batchMilliseconds;
  }

  #closeText(): void {
    if (this.#text !== "") this.#notices.push({ job: this.job, kind: "text", text: this.#text });
    this.#text = "";
  }
}
