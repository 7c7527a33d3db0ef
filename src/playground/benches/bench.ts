// A bench runs the source in one language, and shows what comes of it. The workbench tells it when.
import type { Analysis, Source } from "../protocol.js";
import type { Form } from "../views/fields.js";
import type { GoTo, OutputView } from "../views/output.js";
import type { JobWorker } from "../workers.js";

/** A source without errors. */
export interface Program extends NonNullable<Analysis["compiled"]> {
  readonly source: Source;
}

export interface Bench {
  readonly isBusy: boolean;
  /** Another sheet has been opened. */
  clear(): void;
  /** The text has changed, so there is nothing to run until there is a program again. */
  cancel(): void;
  /** What is on show belongs to an earlier text. */
  expire(): void;
  /** The text has errors. */
  block(): void;
  run(program: Program): void;
  /** Ends the bench's own workers, and marks what they leave unfinished. */
  stop(): void;
}

/** What the benches share with the workbench. */
export interface Fittings {
  readonly form: Form;
  readonly output: OutputView;
  /** The worker that has analysed the source, and so has its compiler warm. */
  readonly fileWorker: JobWorker;
  readonly goTo: GoTo;
  onBusyChange(): void;
  /** Waits for a pause in the typing. A later wish replaces an earlier one. */
  afterPause(proceed: () => void): void;
}
