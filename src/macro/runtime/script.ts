export interface RunOptions {
  /** Called after each statement, with the name it assigned or, for a bare expression, with its text. */
  onResult?: ((label: string, value: number) => void) | undefined;
}

/** The variables of one run of a file's statements. */
export class Script {
  readonly #values = new Map<string, number>();
  readonly #onResult: RunOptions["onResult"];

  constructor(options?: RunOptions) {
    this.#onResult = options?.onResult;
  }

  read(name: string): number | undefined {
    return this.#values.get(name);
  }

  assign(name: string, value: number): void {
    this.#values.set(name, value);
    this.show(name, value);
  }

  show(label: string, value: number): void {
    this.#onResult?.(label, value);
  }

  variables(): Record<string, number> {
    return Object.fromEntries(this.#values);
  }
}
