const quietMilliseconds = 500;
const redrawMilliseconds = 100;

/** A line of progress on standard error. It appears only on a terminal, and only once the work has taken a while. */
export class Progress {
  readonly #describe: (done: number) => string;
  #nextDraw = performance.now() + quietMilliseconds;
  #isShown = false;

  constructor(describe: (done: number) => string) {
    this.#describe = describe;
  }

  show(done: number): void {
    if (!process.stderr.isTTY || performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + redrawMilliseconds;
    this.#isShown = true;
    // A line that wraps could not be drawn over.
    const line = this.#describe(done).slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(`\r${line}\x1b[K`);
  }

  clear(): void {
    if (this.#isShown) process.stderr.write("\r\x1b[K");
    this.#isShown = false;
  }
}
