import type { TimeUnit } from "../kernel/time.js";
import type { Timeline } from "../results/timeline.js";
import type { ReplicationResult } from "../run/replication.js";
import type { Summary } from "./summary.js";

export type EntityTimeline = Pick<Timeline, "step" | "end" | "entities" | "histograms">;

/** The replications of the model with one choice of parameters. */
export interface ScenarioResult {
  /** The scenario's name, or "Baseline" for the model as it is written. */
  scenario: string;
  /** The text that each parameter had. */
  parameters: Record<string, string>;
  replications: ReplicationResult[];
  /** The mean, deviation and interval of every figure. */
  summary: Summary;
  /** Of the first replication, if the option `timeline` asked for it. */
  timeline?: Timeline & {
    /** The entities' part of the timeline, and the histograms, for each of the first 20 replications. */
    byReplication?: EntityTimeline[];
  };
}

export interface StudyResult {
  /** The unit of every time in the result. */
  timeUnit: TimeUnit;
  seed: number;
  /** The level of the intervals, if the option `confidence` set one. */
  confidence?: number;
  /** The text of each written file, by its declared path, unless the option `writeFile` took them. */
  files: Record<string, string>;
  /** The bytes of each exported workbook, by its declared path, if there are any. */
  workbooks?: Record<string, Uint8Array>;
}

export interface RunResult extends StudyResult, ScenarioResult {}

export interface ComparedScenario extends ScenarioResult {
  /** This scenario less the first, paired by replication. Null for the first. */
  differences: Summary | null;
}

export interface Comparison extends StudyResult {
  scenarios: ComparedScenario[];
}
