import type { Notice } from "./protocol.js";

function isLast(notice: Notice | undefined): boolean {
  return notice?.kind === "done" || notice?.kind === "failed";
}

/** Holds the notices of each job until it is that job's turn. */
export class Inbox {
  readonly #waiting = new Map<number, Notice[]>();
  readonly #interrupt: AbortSignal;
  #wake: (() => void) | undefined;

  constructor(interrupt: AbortSignal) {
    this.#interrupt = interrupt;
    interrupt.addEventListener("abort", () => this.#wake?.());
  }

  add(notice: Notice): void {
    const notices = this.#waiting.get(notice.job);
    if (notices) notices.push(notice);
    else this.#waiting.set(notice.job, [notice]);
    this.#wake?.();
  }

  /** Gives them as they come. After an interrupt it waits no more, and gives nothing of a job that has not ended. */
  async *noticesOf(job: number): AsyncGenerator<Notice> {
    for (;;) {
      const notices = this.#waiting.get(job) ?? [];
      const hasEnded = isLast(notices.at(-1));
      if (this.#interrupt.aborted && !hasEnded) return;
      this.#waiting.delete(job);
      yield* notices;
      if (hasEnded) return;
      if (notices.length > 0) continue;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }
}
