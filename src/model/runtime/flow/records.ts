// The process table, as generated code describes it and as the kernel searches it.
import type { Site } from "../kernel/fault.js";
import type { Simulation } from "../kernel/simulation.js";
import type { Field, Logic, Task } from "../kernel/task.js";
import type { EntityType } from "./entity.js";
import type { Location } from "./location.js";

/** The rules under which an entity waits to be called for. */
export type Handover = "join" | "load" | "send";
export type Rule =
  "first" | "most" | "turn" | "random" | "lu" | "full" | "empty" | "if" | "probability" | "cont" | Handover;
export type Fallback = "alt" | "backup";

export interface RoutingLine {
  /** None for ALL, which keeps the type. */
  readonly output?: EntityType;
  /** None for EXIT. */
  readonly destination?: Location | ((task: Task) => Location);
  readonly priority: number | Field;
  /** The condition of an IF line, or the probability of a probability line. */
  readonly test?: Field;
  readonly move?: Logic;
  /** Under CONT: whether the line has a priority of its own. */
  readonly stay?: { readonly setsPriority: boolean };
  readonly fallback?: Fallback;
  /** The ALT and BACKUP lines that follow it. */
  readonly fallbacks?: readonly RoutingLine[];
  /** The DEP lines that follow it. */
  readonly dependents?: readonly RoutingLine[];
  readonly site: Site;
}

/** A routing line with its destination and priority worked out. */
export interface Option {
  readonly line: RoutingLine;
  readonly location: Location | undefined;
  readonly priority: number;
}

interface BlockRow {
  readonly number: number;
  readonly rule: Rule;
  readonly isNew: boolean;
  readonly quantity?: Field;
  readonly lines: readonly RoutingLine[];
  readonly site: Site;
}

export function withFallbacks(line: RoutingLine): RoutingLine[] {
  return [line, ...(line.fallbacks ?? [])];
}

/** Undefined if an option depends on the entity. */
function fixedOptions(lines: readonly RoutingLine[]): Option[] | undefined {
  const options = lines.flatMap((line): Option[] => {
    const { destination: location, priority } = line;
    return typeof location === "function" || typeof priority === "function" ? [] : [{ line, location, priority }];
  });
  return options.length === lines.length ? options : undefined;
}

export class RoutingBlock {
  /** Where the rules TURN and FULL look first. */
  turn = 0;
  /** The destination that the rule EMPTY keeps to. */
  filling: Location | undefined = undefined;
  readonly rule: Rule;
  readonly isHandover: boolean;
  /** All but the DEP lines. */
  readonly lines: readonly RoutingLine[];
  readonly hasFallbacks: boolean;
  /** Whether an entity only ever has one option, which it takes as soon as there is room. */
  readonly offersNoChoice: boolean;
  /** The options of all lines, and of each main line with its fallbacks, where they do not depend on the entity. */
  readonly allOptions: readonly Option[] | undefined;
  readonly lineOptions: readonly (readonly Option[] | undefined)[];
  /** Each DEP line is run as a new block of its own. */
  readonly dependents = new Map<RoutingLine, readonly RoutingBlock[]>();
  /** Takes over under SEND, once an entity has been called for and needs only room. */
  readonly onward: RoutingBlock | undefined;

  constructor(readonly row: BlockRow) {
    const { number, rule, lines, site } = row;
    const plain = (only: readonly RoutingLine[]): RoutingBlock =>
      new RoutingBlock({ number, rule: "first", isNew: true, lines: only, site });
    this.rule = rule;
    this.isHandover = rule === "join" || rule === "load" || rule === "send";
    this.lines = lines.flatMap(withFallbacks);
    this.hasFallbacks = this.lines.length > lines.length;
    this.offersNoChoice =
      !this.hasFallbacks && (rule === "if" || rule === "probability" || (rule === "first" && lines.length === 1));
    this.allOptions = fixedOptions(this.lines);
    this.lineOptions = lines.map((line) => fixedOptions(withFallbacks(line)));
    this.onward = rule === "send" ? plain([]) : undefined;
    for (const line of this.lines) {
      if (line.dependents)
        this.dependents.set(
          line,
          line.dependents.map((dependent) => plain([dependent])),
        );
    }
  }
}

interface ProcessRow {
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
  const isPlain =
    !routesItself &&
    blocks.length === 1 &&
    blocks.every((only) => !only.row.isNew && !only.row.quantity && only.dependents.size === 0);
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
  const after = current?.number ?? 0;
  let wrapped: ProcessRecord | undefined;
  for (let index = 0; index < records.length; index++) {
    const record = records[index] as ProcessRecord;
    if (record.entity !== undefined && record.entity !== type) continue;
    if (record.number > after) return record;
    wrapped ??= record;
  }
  return wrapped;
}
