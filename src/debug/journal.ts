// Going back runs the replication again from its start. The world outside must not notice, and must answer as it did.
import type { Host } from "../model/runtime/kernel/host.js";

class Thrown {
  constructor(readonly error: unknown) {}
}

export class Journal {
  /** What each PROMPT and each external function gave, in order. */
  readonly #answers: unknown[] = [];
  #asked = 0;
  /** How many lines have ever been printed, and how many this pass has come to. */
  #printed = 0;
  #reached = 0;

  rewind(): void {
    this.#asked = 0;
    this.#reached = 0;
  }

  /** Whether the next line of output is one that no earlier pass has printed. */
  isNewLine(): boolean {
    if (++this.#reached <= this.#printed) return false;
    this.#printed++;
    return true;
  }

  /** Calls `ask` only in the first pass that comes this far. If that throws, it is asked again. */
  recall<Answer>(ask: () => Answer): Answer {
    if (this.#asked === this.#answers.length) this.#answers.push(ask());
    return this.#answers[this.#asked++] as Answer;
  }

  /** The same functions, each of whose calls is made once, also one that fails. */
  guard(externals: Host["externals"] = {}): Host["externals"] {
    const entries = Object.entries(externals).map(([name, external]) => {
      const once = (...args: never[]): unknown => {
        const answer = this.recall(() => attempt(() => external(...args)));
        if (answer instanceof Thrown) throw answer.error;
        return answer;
      };
      return [name, typeof external === "function" ? once : external];
    });
    return Object.fromEntries(entries);
  }
}

function attempt(act: () => unknown): unknown {
  try {
    return act();
  } catch (error) {
    return new Thrown(error);
  }
}
