// What the page asks of its worker, and what it hears back.
import type { Show } from "../animation/film.js";
import type { PackedModel } from "./publication.js";

/** One column of a comparison: a scenario, with the reader's changes to it. */
export interface Alternative {
  readonly label: string;
  readonly scenario: string;
  readonly changes: readonly (readonly [parameter: string, text: string])[];
}

/** All that the reader has chosen. Equal requests give equal results. */
export interface Request {
  /** Each of the others is set against the first. */
  readonly alternatives: readonly Alternative[];
  readonly replications: number;
  readonly seed: number;
  readonly runLength: string | undefined;
}

/** One replication of one alternative, which is known by its place in the request. */
export interface Run {
  readonly alternative: number;
  readonly replication: number;
}

/** A warning or a fault. */
export interface Trouble {
  /** What it means for the reader. */
  readonly meaning: string;
  /** What the command would have said, for the model's author. */
  readonly detail: string;
  /** Where it can be seen, if an animation would show it. */
  readonly run?: Run | undefined;
}

export interface Findings {
  readonly troubles: readonly Trouble[];
  /** Markup, in which all that came from the model is escaped. */
  readonly cards: string;
  readonly report: string;
  /** What the model wrote. */
  readonly files: readonly (readonly [path: string, content: string | Uint8Array])[];
}

export type StudyUpdate =
  /** `share` also counts the part of each replication that is under way. */
  | { readonly kind: "progress"; readonly finished: number; readonly share: number }
  | { readonly kind: "findings"; readonly findings: Findings }
  | { readonly kind: "fault"; readonly trouble: Trouble };

export interface Jobs {
  study: { input: { model: PackedModel; request: Request; workerCode: string }; update: StudyUpdate };
  animate: { input: { model: PackedModel; request: Request; run: Run; from: string }; update: Show };
}
