import type { Site } from "../kernel/fault.js";
import type { TimeUnit } from "../kernel/time.js";

/** A line and a column. Inside a macro, those of its use, then its name and the line and column in its text. */
export type SourcePlace = readonly [line: number, column: number, macro?: string, line?: number, column?: number];

export interface ResourceGroup {
  readonly name: string;
  /** The names of its resources, as they were declared. */
  readonly members: readonly string[];
}

/** What a running model knows of its source. */
export interface ModelHeader {
  readonly timeUnit: TimeUnit;
  readonly entityAttributes: number;
  readonly locationAttributes: number;
  /** The macros that list resources with AND or OR. */
  readonly resourceGroups: readonly ResourceGroup[];
  readonly sites: readonly SourcePlace[];
}

/** For a message. Inside a macro, it is the line of its use. */
export function lineAt({ sites }: ModelHeader, site: Site): number | undefined {
  return sites[site]?.[0];
}
