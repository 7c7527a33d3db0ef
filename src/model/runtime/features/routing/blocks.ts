// A routing block, for where the compiler cannot name the one way that an entity takes.
import { Fault, type Site } from "../../kernel/fault.js";
import { streamOf } from "../../kernel/streams.js";
import type { Actor, Field } from "../../plant/actor.js";
import { type Chooser, claimChoice, claimPlace } from "../../plant/claims.js";
import type { Location } from "../../plant/location.js";
import { type Leg, type Line, legOf } from "../../plant/records.js";

export interface LineRow {
  readonly line: Line;
  /** None for EXIT. */
  readonly destination?: Location | ((task: Actor) => Location);
  readonly priority: number | Field;
  /** The condition of an IF line, or the probability of a probability line. */
  readonly test?: Field;
  /** The ALT and BACKUP lines that follow it. */
  readonly fallbacks?: readonly LineRow[];
}

/** Which lines are open to an entity, decided once: the index of one main line, which is open with its fallbacks. */
type Opening = (task: Actor, block: RoutingBlock) => number;

interface BlockRow {
  readonly number: number;
  readonly lines: readonly LineRow[];
  /** None if all lines are open. */
  readonly opening?: Opening;
  /** Which of the open lines it takes, decided whenever there is room. None if only one is ever open. */
  readonly chooser?: Chooser;
  /** Under CONT, which needs no place. */
  readonly stays?: boolean;
  readonly isNew?: boolean;
  readonly quantity?: Field;
  /** For each line that has DEP lines: those, each as a new block of its own. */
  readonly dependents?: readonly (readonly [Line, readonly RoutingBlock[]])[];
  /** Hears that an entity has to wait for its lines. */
  readonly onWait?: (task: Actor, block: RoutingBlock) => void;
  readonly site: Site;
}

/** Lines that are open together, and their legs if those do not depend on the entity. */
interface OpenLines {
  readonly rows: readonly LineRow[];
  readonly legs: readonly Leg[] | undefined;
}

export class RoutingBlock {
  readonly number: number;
  readonly lines: readonly LineRow[];
  readonly opening: Opening | undefined;
  readonly chooser: Chooser | undefined;
  readonly stays: boolean;
  readonly isNew: boolean;
  readonly quantity: Field | undefined;
  readonly dependents: ReadonlyMap<Line, readonly RoutingBlock[]>;
  readonly onWait: BlockRow["onWait"];
  readonly site: Site;
  /** By the result of `opening`. */
  readonly open: readonly OpenLines[];

  constructor(row: BlockRow) {
    const { number, lines, opening, chooser, stays = false, isNew = false, quantity, dependents, onWait, site } = row;
    this.number = number;
    this.lines = lines;
    this.opening = opening;
    this.chooser = chooser;
    this.stays = stays;
    this.isNew = isNew;
    this.quantity = quantity;
    this.dependents = new Map(dependents);
    this.onWait = onWait;
    this.site = site;
    this.open = (opening ? lines.map((line) => [line]) : [lines]).map(openTogether);
  }
}

export function addBlock(row: BlockRow): RoutingBlock {
  return new RoutingBlock(row);
}

function openTogether(main: readonly LineRow[]): OpenLines {
  const rows = main.flatMap((row) => [row, ...(row.fallbacks ?? [])]);
  const legs = rows.flatMap(({ line, destination, priority }) =>
    typeof destination === "function" || typeof priority === "function" ? [] : legOf(line, priority, destination),
  );
  return { rows, legs: legs.length === rows.length ? legs : undefined };
}

export function legFor(task: Actor, { line, destination, priority }: LineRow): Leg {
  const location = typeof destination === "function" ? destination(task) : destination;
  return legOf(line, typeof priority === "function" ? priority(task) : priority, location);
}

function legsFor(task: Actor, rows: readonly LineRow[]): Leg[] {
  return rows.map((row) => legFor(task, row));
}

/** Claims a destination of the block. Returns true if the caller must yield until it has one. */
export function claimRoute(task: Actor, block: RoutingBlock): boolean {
  const mustWait = claimOpenLines(task, block);
  if (mustWait) block.onWait?.(task, block);
  return mustWait;
}

function claimOpenLines(task: Actor, block: RoutingBlock): boolean {
  const { opening, chooser, site } = block;
  const { rows, legs } = block.open[opening === undefined ? 0 : opening(task, block)] as OpenLines;
  if (chooser !== undefined) return claimChoice(task, chooser, legs ?? legsFor(task, rows), site);
  const leg = legs === undefined ? legFor(task, rows[0] as LineRow) : (legs[0] as Leg);
  if (!block.stays) return claimPlace(task, leg, site);
  task.leg = leg;
  return false;
}

export function firstTrueLine(task: Actor, { lines, number, site }: RoutingBlock): number {
  for (let index = 0; index < lines.length; index++) if ((lines[index] as LineRow).test?.(task)) return index;
  throw new Fault("no-true-condition", `No condition of routing ${number} is true.`, site);
}

/** Three lines of 0.333 pass. */
export const probabilityTolerance = 0.0011;

export function drawLine(task: Actor, { lines, number, site }: RoutingBlock): number {
  const draw = streamOf(task.sim, 1).next();
  let sum = 0;
  let chosen = 0;
  for (let index = 0; index < lines.length; index++) {
    const { test, line } = lines[index] as LineRow;
    const probability = test?.(task) ?? 0;
    if (probability < 0) throw new Fault("invalid-probability", `A probability cannot be ${probability}.`, line.site);
    if (probability > 0 && draw >= sum) chosen = index;
    sum += probability;
  }
  if (Math.abs(sum - 1) <= probabilityTolerance) return chosen;
  const reason = `The probabilities of routing ${number} add up to ${Number(sum.toPrecision(12))}, not 1.`;
  throw new Fault("invalid-probability", reason, site);
}
