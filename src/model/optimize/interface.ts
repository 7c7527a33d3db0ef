// What `model.optimize` takes and gives.
import type { Headcount } from "../run-length/warmup.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { Estimate } from "../runtime/study/estimate.js";
import type { RunOptions } from "../runtime/study/options.js";

type Inherited = "seed" | "scenario" | "set" | "runLength" | "confidence" | "externals" | "readFile" | "tables";

export interface OptimizeOptions extends Pick<RunOptions, Inherited | "maxEntities" | "maxSteps" | "maxEvents"> {
  /** Each is "Name" for a parameter's declared range, "Name=LOW:HIGH", "Name=LOW:HIGH:STEP" or "Name=A,B,C". */
  readonly vary: string | readonly string[];
  /** A formula over parameters and figures. Give this or `maximize`. */
  readonly minimize?: string | undefined;
  readonly maximize?: string | undefined;
  /** Each compares two formulas, such as "entities.Call.averageTimeWaiting <= 2". It is their means that count. */
  readonly subjectTo?: string | readonly string[] | undefined;
  /** The most replications to run in all. By default 1,000, and as many again for each varied parameter. */
  readonly budget?: number | undefined;
  /** Is called after each batch of replications. */
  readonly onProgress?: ((progress: OptimizeProgress) => void) | undefined;
  /** Is looked at before each replication. Once it is aborted, what has been found is returned. */
  readonly signal?: { readonly aborted: boolean } | undefined;
}

export interface OptimizeProgress {
  readonly replications: number;
  readonly budget: number;
  /** The best so far, if any seems to meet the constraints. */
  readonly leader: Pick<Assessment, "parameters" | "objective"> | null;
}

export interface ConstraintFigures {
  /** As it was written. */
  constraint: string;
  /** Of its left side. */
  value: Estimate;
  /** By the means. */
  isMet: boolean;
  /** Whether the interval, too, lies all on one side of the limit. */
  isClear: boolean;
}

export interface Assessment {
  /** Those that were varied. */
  parameters: Record<string, number>;
  objective: Estimate;
  /** Those that involve figures. The others hold for every candidate. */
  constraints: ConstraintFigures[];
  /** The first that a replication gave, such as of a deadlock. */
  warning?: string;
  /** If its runs end with clearly more entities inside than they held on average: the model is still growing. */
  backlog?: Headcount;
}

export interface Winner extends Assessment {
  /** The fresh seed that its figures come from. Null if they are those of the search, which flatter a winner. */
  confirmationSeed: number | null;
}

export interface Candidate extends Assessment {
  /** "tied" cannot be told from the best: it is neither clearly worse nor clearly outside a constraint. */
  status: "best" | "tied" | "worse" | "infeasible" | "failed";
  /** Its objective less that of the best, paired by replication. */
  difference: Estimate | null;
  fault?: string;
}

export interface VariedParameter {
  name: string;
  low: number;
  high: number;
  /** Null for a list of values. */
  step: number | null;
  count: number;
}

export interface Optimization {
  /** Null if no candidate both ran and met the constraints. */
  best: Winner | null;
  /** All that were run, the better first, with their figures from the search. */
  candidates: Candidate[];
  goal: "minimize" | "maximize";
  objective: string;
  varied: VariedParameter[];
  method: "enumeration" | "search";
  /** How many were run. */
  replications: number;
  budget: number;
  isInterrupted: boolean;
  timeUnit: TimeUnit;
  seed: number;
  confidence: number;
}
