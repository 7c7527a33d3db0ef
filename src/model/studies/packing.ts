// Cloning a replication's figures between threads, key by key, can cost a third as much as a short replication does.
// But they nearly always have the shape of the ones before, and then only their numbers need travel.
import type { ReplicationOutcome, ReplicationResult } from "../runtime/run/replication.js";

type Figures = Omit<ReplicationResult, "output" | "warnings">;

export interface PackedOutcome extends Omit<ReplicationOutcome, "result">, Omit<ReplicationResult, keyof Figures> {
  /** Outcomes of one series, such as those of a scenario, are expected to be alike. */
  readonly series: string;
  /** Whole, or else where their numbers begin. Whole figures are the pattern for later ones of the series. */
  readonly figures: Figures | number;
}

type Tree = Record<string, unknown>;

/** Kept beside a pattern, so that its keys are listed only once. */
interface Shape {
  readonly pattern: Tree;
  readonly keys: readonly string[];
  /** For each key, the shape of what is there, if that is an object or a list. */
  readonly parts: readonly (Shape | undefined)[];
}

function shapeOf(pattern: Tree): Shape {
  const parts = Object.values(pattern).map((part) =>
    typeof part === "object" && part !== null ? shapeOf(part as Tree) : undefined,
  );
  return { pattern, keys: Object.keys(pattern), parts };
}

/** The sending side, of which each thread has one. */
export class Packer {
  readonly #shapes = new Map<string, Shape>();
  #numbers = new Float64Array(1024);
  #count = 0;

  pack(series: string, { result, ...rest }: ReplicationOutcome): PackedOutcome {
    const { output, warnings } = result;
    const figures = { ...result, output: undefined, warnings: undefined };
    const [shape, start] = [this.#shapes.get(series), this.#count];
    if (shape && this.#append(figures, shape)) return { ...rest, output, warnings, series, figures: start };
    this.#count = start;
    this.#shapes.set(series, shapeOf(figures));
    return { ...rest, output, warnings, series, figures };
  }

  /** Those of all that was packed since the last call. */
  takeNumbers(): Float64Array {
    const numbers = this.#numbers.slice(0, this.#count);
    this.#count = 0;
    return numbers;
  }

  /** Returns false as soon as anything but a number differs. */
  #append(tree: Tree, { pattern, keys, parts }: Shape): boolean {
    let index = 0;
    for (const key in tree) {
      const value = tree[key];
      const part = parts[index];
      if (key !== keys[index++]) return false;
      if (part !== undefined) {
        if (typeof value !== "object" || value === null || !this.#append(value as Tree, part)) return false;
      } else if (typeof value === "number" && typeof pattern[key] === "number") {
        if (this.#count === this.#numbers.length) this.#grow();
        this.#numbers[this.#count++] = value;
      } else if (value !== pattern[key]) return false;
    }
    return index === keys.length;
  }

  #grow(): void {
    const larger = new Float64Array(2 * this.#count);
    larger.set(this.#numbers);
    this.#numbers = larger;
  }
}

/** The receiving side of one thread. It must see that thread's outcomes in the order in which they were packed. */
export class Unpacker {
  readonly #shapes = new Map<string, Shape>();
  #numbers: Float64Array = new Float64Array();
  #next = 0;

  unpack({ series, figures, output, warnings, ...rest }: PackedOutcome, numbers: Float64Array): ReplicationOutcome {
    let whole = figures as Figures;
    if (typeof figures === "number") {
      this.#numbers = numbers;
      this.#next = figures;
      whole = this.#fill(this.#shapes.get(series) as Shape) as Figures;
    } else {
      this.#shapes.set(series, shapeOf(figures));
    }
    return { ...rest, result: { ...whole, output, warnings } };
  }

  #fill({ pattern, keys, parts }: Shape): Tree {
    const copy = (Array.isArray(pattern) ? [...pattern] : { ...pattern }) as Tree;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index] as string;
      const part = parts[index];
      if (part !== undefined) copy[key] = this.#fill(part);
      else if (typeof copy[key] === "number") copy[key] = this.#numbers[this.#next++];
    }
    return copy;
  }
}
