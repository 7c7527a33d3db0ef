// The process table, as generated code describes it and as the kernel searches it.
import type { Site } from "../kernel/fault.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Field, Logic, Task } from "../kernel/task.js";
import type { EntityType } from "./entity.js";
import type { Location } from "./location.js";

export type Rule = "first" | "most" | "turn" | "random" | "if" | "probability";

export interface RoutingLine {
  /** None for ALL, which keeps the type. */
  readonly output?: EntityType;
  /** None for EXIT. */
  readonly destination?: Location | ((task: Task) => Location);
  readonly priority: number | Field;
  /** The condition of an IF line, or the probability of a probability line. */
  readonly test?: Field;
  readonly move?: Logic;
  readonly site: Site;
}

/** A routing line with its destination and priority worked out. */
export interface Option {
  readonly line: RoutingLine;
  readonly location: Location | undefined;
  readonly priority: number;
}

export interface BlockRow {
  readonly number: number;
  readonly rule: Rule;
  readonly isNew: boolean;
  readonly quantity?: Field;
  readonly lines: readonly RoutingLine[];
  readonly site: Site;
}

export class RoutingBlock {
  /** Where the TURN rule looks first. */
  turn = 0;
  /** The options of all lines, and of each alone, if none depends on the entity. */
  readonly fixed: { readonly all: readonly Option[]; readonly each: readonly (readonly Option[])[] } | undefined;
  readonly rule: Rule;

  constructor(readonly row: BlockRow) {
    const all = row.lines.flatMap((line): Option[] => {
      const { destination: location, priority } = line;
      return typeof location === "function" || typeof priority === "function" ? [] : [{ line, location, priority }];
    });
    this.fixed = all.length === row.lines.length ? { all, each: all.map((option) => [option]) } : undefined;
    this.rule = row.rule;
  }
}

export interface ProcessRow {
  /** Its place among the process and preemption records, from 1. */
  readonly number: number;
  readonly isPreemption: boolean;
  /** None for ALL. */
  readonly entity?: EntityType;
  readonly location?: Location;
  readonly operation?: Logic;
  /** Whether ROUTE appears in the logic, or in a subroutine that it calls. */
  readonly routesItself: boolean;
  readonly blocks: readonly BlockRow[];
  readonly site: Site;
}

export interface ProcessRecord {
  readonly number: number;
  readonly entity: EntityType | undefined;
  readonly operation: Logic | undefined;
  readonly routesItself: boolean;
  readonly blocks: readonly RoutingBlock[];
  /** The only block, if it simply moves the entity on: the common case, which needs no stand-in. */
  readonly plainBlock: RoutingBlock | undefined;
  readonly site: Site;
}

export function addProcess(sim: Simulation, row: ProcessRow): void {
  const { number, entity, operation, routesItself, site } = row;
  const blocks = row.blocks.map((block) => new RoutingBlock(block));
  const isPlain = !routesItself && row.blocks.length === 1 && row.blocks.every((only) => !only.isNew && !only.quantity);
  const record = { number, entity, operation, routesItself, blocks, plainBlock: isPlain ? blocks[0] : undefined, site };
  for (const location of row.location ? [row.location] : sim.locations) {
    (row.isPreemption ? location.preemptionRecords : location.records).push(record);
  }
}

/** The first record for `type` that comes after `current` in the table, wrapping round. */
export function nextRecord(
  records: readonly ProcessRecord[],
  type: EntityType,
  current: ProcessRecord | undefined,
): ProcessRecord | undefined {
  const after = current ? current.number : 0;
  let wrapped: ProcessRecord | undefined;
  for (const record of records) {
    if (record.entity && record.entity !== type) continue;
    if (record.number > after) return record;
    wrapped ??= record;
  }
  return wrapped;
}
