// Filled in by `scripts/build-playground.js`.

/** The bundle of `worker/main.ts`. */
declare const WORKER_CODE: string;

/** The files in `examples/`. */
declare const EXAMPLES: readonly { readonly name: string; readonly text: string }[];
