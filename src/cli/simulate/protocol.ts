// What the command and its worker threads tell each other.
import { compileVariant } from "../../model/compile.js";
import type { Prompt, RunOptions } from "../../model/index.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import type { ReplicationOutcome } from "../../model/runtime/run/replication.js";
import { type ParameterTexts, planComparison, planRun } from "../../model/runtime/study/settings.js";
import { Study } from "../../model/runtime/study/study.js";
import { SourceFile } from "../../source/source-file.js";

/** Plain data, from which each thread makes the same study. */
export interface StudyRequest {
  readonly path: string;
  readonly filename: string;
  readonly text: string;
  readonly options: Omit<RunOptions, keyof Host | "writeFile">;
  /** Present if scenarios are to be compared. */
  readonly comparison: { readonly scenarios: readonly string[] | undefined } | undefined;
  readonly externals: string | undefined;
  readonly canPrompt: boolean;
  /** Whether messages go into the result, in place of being printed. */
  readonly isJson: boolean;
}

export function openStudy({ text, filename, options, comparison }: StudyRequest): Study {
  const file = new SourceFile(text, filename);
  const compile = (texts: ParameterTexts) => compileVariant(file, texts).definition;
  const baseline = compile(new Map());
  const plans = comparison
    ? planComparison(baseline, { ...options, ...comparison }, compile)
    : [planRun(baseline, options, compile)];
  return new Study(plans, options);
}

/** Where the answer to PROMPT is left for a thread that is asleep until `isGiven` holds 1. */
interface AnswerBox {
  readonly isGiven: Int32Array;
  readonly value: Float64Array;
}

/** The notices of a job come in order, and end with "done" or "failed". */
export type Notice = { readonly job: number } & (
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "prompt"; readonly prompt: Prompt; readonly answer: AnswerBox }
  | { readonly kind: "progress"; readonly clock: number; readonly end: number }
  | { readonly kind: "done"; readonly outcome: ReplicationOutcome }
  | { readonly kind: "failed"; readonly message: string }
);
