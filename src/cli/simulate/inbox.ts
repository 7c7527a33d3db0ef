import type { Arrival } from "./crew.js";
import { isLast } from "./protocol.js";

/** Holds the notices of each job until it is that job's turn. */
export class Inbox {
  readonly #waiting = new Map<number, Arrival[]>();
  #wake: (() => void) | undefined;

  add(notice: Arrival): void {
    const notices = this.#waiting.get(notice.job);
    if (notices) notices.push(notice);
    else this.#waiting.set(notice.job, [notice]);
    this.wake();
  }

  hasEnded(job: number): boolean {
    return isLast(this.#waiting.get(job)?.at(-1));
  }

  /** What has come since the last call, if anything. */
  take(job: number): Arrival[] | undefined {
    const notices = this.#waiting.get(job);
    this.#waiting.delete(job);
    return notices;
  }

  /** Resolves at the next notice, or the next call of `wake`. */
  news(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  wake(): void {
    this.#wake?.();
  }
}
