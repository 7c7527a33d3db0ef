export interface RunOptions {
  /** Called after each statement that gives a number, with the name it assigned or, for a bare expression, with its text. */
  onResult?: ((label: string, value: number) => void) | undefined;
  /** The same for each statement that gives a list. */
  onList?: ((label: string, list: readonly number[]) => void) | undefined;
}

type Value = number | readonly number[];

/** The variables of one run of a file's statements. */
export class Script {
  readonly #values = new Map<string, Value>();
  readonly #onResult: RunOptions["onResult"];
  readonly #onList: RunOptions["onList"];

  constructor(options?: RunOptions) {
    this.#onResult = options?.onResult;
    this.#onList = options?.onList;
  }

  read(name: string): Value | undefined {
    return this.#values.get(name);
  }

  assign(name: string, value: Value): void {
    this.#values.set(name, value);
    this.show(name, value);
  }

  show(label: string, value: Value): void {
    if (typeof value === "number") this.#onResult?.(label, value);
    else this.#onList?.(label, [...value]);
  }

  /** Those that hold a number. */
  variables(): Record<string, number> {
    return Object.fromEntries(
      [...this.#values].filter((entry): entry is [string, number] => typeof entry[1] === "number"),
    );
  }
}
