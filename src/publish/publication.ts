// What the command puts into a page, as JSON. The page's script is the same for every model.
import type { TimeUnit } from "../model/runtime/kernel/time.js";
import type { RunOptions } from "../model/studies/driver.js";

/** Listed in docs/guides/publishing.md. */
export const limits = {
  replications: 1000,
  /** Of all the files that the model reads. */
  bytes: 50_000_000,
} as const;

export interface Publication {
  readonly title: string;
  readonly introduction: string;
  readonly model: PackedModel;
  readonly controls: readonly Control[];
  /** The baseline comes first. */
  readonly scenarios: readonly Scenario[];
  /** What the fields for these say until the reader changes them. */
  readonly study: Readonly<Record<StudyField, string>>;
  readonly timeUnit: TimeUnit;
}

export type StudyField = "replications" | "seed" | "run";

/** All that a worker needs to run the model. */
export interface PackedModel {
  /** Without its folder, which is no business of the reader's. */
  readonly filename: string;
  readonly text: string;
  /** By the paths that the model declares. */
  readonly files: readonly (readonly [path: string, content: string | { readonly base64: string }])[];
  /** The module `mexec/tables`, if the model reads or writes a workbook. */
  readonly workbookLibrary?: string | undefined;
  /** Those that the reader cannot change. */
  readonly options: Pick<RunOptions, "set" | "confidence" | "maxEntities" | "maxSteps" | "maxEvents">;
  /** The comments on its measures. */
  readonly remarks: readonly (readonly [measure: string, remark: string])[];
}

/** A parameter that the reader may change. */
export interface Control {
  readonly name: string;
  readonly remark: string;
  readonly takes: Domain;
}

export type Domain =
  Numbers | { readonly kind: "choice"; readonly texts: readonly string[] } | { readonly kind: "text" };

export interface Numbers {
  readonly kind: "number";
  readonly isWhole?: boolean;
  readonly range?: readonly [low: number, high: number] | undefined;
  /** Of its slider, if it has one. Its field also takes what lies between the steps. */
  readonly step?: number | undefined;
}

export interface Scenario {
  readonly name: string;
  readonly remark: string;
  /** The text of each control, in their order. */
  readonly texts: readonly string[];
}

/** `Extra_Doctors` is "Extra Doctors" to the reader. */
export function spoken(name: string): string {
  return name.replaceAll("_", " ").trim() || name;
}
