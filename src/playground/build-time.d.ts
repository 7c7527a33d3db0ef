// Filled in by `scripts/build-playground.js`.

/** The bundle of `worker/main.ts`. */
declare const WORKER_CODE: string;

/** The sources in `examples/`, each with the data files that it names, in base64. */
declare const EXAMPLES: readonly {
  readonly name: string;
  readonly text: string;
  readonly files: Readonly<Record<string, string>>;
}[];
