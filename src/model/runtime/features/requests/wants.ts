// Requests with AND or OR in them, and GET and JOINTLY GET with more than one term.
import type { Site } from "../../kernel/fault.js";
import { toPriority, toQuantity } from "../../kernel/numbers.js";
import { levelOf } from "../../kernel/priority.js";
import { type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import { type Actor, type Obstacle, type Wait, wake } from "../../plant/actor.js";
import { beginRequest, captureUpTo, Demand, describeUnits } from "../../plant/demand.js";
import { capture, freeFor, seizableBy, unitsWithin } from "../../plant/holdings.js";
import type { Engagement, Holding, Resource, Waiter } from "../../plant/resource.js";

/** One term of a request, evaluated. */
export interface Need {
  readonly resource: Resource;
  readonly quantity: number;
  readonly priority: number;
  /** The FOR time of a USE term. */
  readonly time: (() => number) | undefined;
}

export function need(resource: Resource, quantity: number, priority: number, site: Site, time?: () => number): Need {
  return { resource, quantity: toQuantity(quantity, site), priority: toPriority(priority, site), time };
}

/** A part of a request that is served on its own. The compiler makes it once if all its terms are constants. */
export class Want {
  /** A single need takes each unit as it comes. Any other want takes nothing until one alternative can be had whole. */
  readonly piecemeal: Need | undefined;
  #signature: string | undefined = undefined;

  /** `alternatives` are the ways to meet it, best first. Each is a set of needs that are captured together. */
  constructor(
    readonly alternatives: readonly (readonly Need[])[],
    isJoint: boolean,
  ) {
    const first = alternatives[0];
    this.piecemeal = !isJoint && alternatives.length === 1 && first?.length === 1 ? first[0] : undefined;
  }

  /** Equal for wants that can be met at the same times. */
  get signature(): string {
    const spell = ({ resource, quantity, priority }: Need): string =>
      `${quantity}x${resource.index}@${levelOf(priority)}`;
    this.#signature ??= this.alternatives.map((needs) => needs.map(spell).join("&")).join("|");
    return this.#signature;
  }
}

/** The AND and OR of a want, multiplied out by the compiler: alternatives, each a list of indexes into its needs. */
export type Shape = readonly (readonly number[])[];

export function want(shape: Shape, needs: readonly Need[], isJoint: boolean): Want {
  return new Want(
    shape.map((indexes) => indexes.map((index) => needs[index] as Need)),
    isJoint,
  );
}

/** What `wanted` and the needs for the same resource at no higher a priority ask for together. */
function unitsNeeded(needs: readonly Need[], wanted: Need): number {
  let total = 0;
  for (let index = 0; index < needs.length; index++) {
    const { resource, priority, quantity } = needs[index] as Need;
    if (resource === wanted.resource && priority <= wanted.priority) total += quantity;
  }
  return total;
}

/** The first alternative that can be had whole: from the units that `within` counts. */
export function firstWithin(
  { alternatives }: Pick<Want, "alternatives">,
  task: Actor,
  within: typeof unitsWithin,
): readonly Need[] | undefined {
  for (let way = 0; way < alternatives.length; way++) {
    const needs = alternatives[way] as readonly Need[];
    let fits = true;
    for (let index = 0; fits && index < needs.length; index++) {
      const term = needs[index] as Need;
      fits = unitsNeeded(needs, term) <= within(task, term.resource, term.priority);
    }
    if (fits) return needs;
  }
  return undefined;
}

/** Any alternative that is free is better than one that preempts. */
function bestAlternative(task: Actor, wanted: Want): readonly Need[] | undefined {
  return firstWithin(wanted, task, freeFor) ?? firstWithin(wanted, task, unitsWithin);
}

/** Captures the best alternative that can be had now, and returns it. */
export function captureBest(task: Actor, wanted: Want): readonly Need[] | undefined {
  const chosen = bestAlternative(task, wanted);
  if (chosen === undefined) return undefined;
  const held = task.holdings?.length ?? 0;
  for (const { resource, quantity, priority } of chosen.length > 1 ? inCaptureOrder(chosen) : chosen) {
    for (let count = 0; count < quantity; count++) capture(task, resource, priority);
  }
  if (wanted.alternatives.length > 1 && chosen.some(handsOver))
    engage(task.holdings?.slice(held) ?? [], { wanted, chosen });
  return chosen;
}

function handsOver({ resource }: Need): boolean {
  return resource.handsOver;
}

/** The units that one request with alternatives has captured. They share this object. */
export interface Team {
  readonly wanted: Want;
  readonly chosen: readonly Need[];
}

export interface TeamEngagement extends Engagement {
  readonly team: Team;
  /** The one of `chosen` that it meets. */
  readonly need: Need;
}

/** `holdings` are in the order of their capture. */
function engage(holdings: readonly Holding[], team: Team): void {
  const needs = inCaptureOrder(team.chosen).flatMap((term) => new Array<Need>(term.quantity).fill(term));
  holdings.forEach((holding, index) => {
    const engagement: TeamEngagement = { team, need: needs[index] as Need, standsFor: holding.unit.resource };
    holding.engagement = engagement;
  });
}

/** Of two needs for one resource, the lower priority chooses first, since it can take less. */
export function inCaptureOrder(needs: readonly Need[]): readonly Need[] {
  const repeats = needs.some((one) => needs.some((other) => other !== one && other.resource === one.resource));
  return repeats ? needs.toSorted((left, right) => left.priority - right.priority) : needs;
}

export type JointTicket = readonly [Resource, Ticket<Waiter>];

/** The wait for a want that is not piecemeal. It has a ticket at every resource, in the line of those who want the same. */
export class WholeDemand implements Waiter, Wait {
  /** The alternative that was taken. */
  chosen: readonly Need[] | undefined = undefined;
  /** Hears when it is met. Without it, the actor wakes. */
  onProgress: (() => void) | undefined = undefined;
  readonly #tickets: JointTicket[] = [];

  constructor(
    readonly task: Actor,
    readonly wanted: Want,
  ) {
    const order = task.sim.nextOrder();
    for (const needs of wanted.alternatives) {
      for (const { resource, priority } of needs) {
        this.#tickets.push([resource, lineOfSame(resource, wanted).add(this, priority, order)]);
        resource.waiterJoined(priority);
      }
    }
  }

  get isMet(): boolean {
    return this.chosen !== undefined;
  }

  canBeServed(): boolean {
    return bestAlternative(this.task, this.wanted) !== undefined;
  }

  serve(): void {
    this.chosen = captureBest(this.task, this.wanted);
    this.withdraw();
    if (this.onProgress !== undefined) this.onProgress();
    else wake(this.task);
  }

  withdraw(): void {
    leaveJointLines(this.#tickets);
  }

  describe(): string {
    const spell = ({ resource, quantity }: Need): string => describeUnits(resource, quantity);
    return this.wanted.alternatives.map((needs) => needs.map(spell).join(" and ")).join(" or ");
  }

  obstacles(): Obstacle[] {
    return this.wanted.alternatives.flat().map(({ resource }) => resource);
  }

  canEnd(attainable: (resource: Resource) => number): boolean {
    const within: typeof unitsWithin = (task, resource, priority) =>
      attainable(resource) + seizableBy(task, resource, priority);
    return firstWithin(this.wanted, this.task, within) !== undefined;
  }
}

function lineOfSame(resource: Resource, { signature }: Want): WaitingLine<Waiter> {
  resource.jointLines ??= [];
  for (const line of resource.jointLines) {
    const head = line.first?.item;
    if (head instanceof WholeDemand && head.wanted.signature === signature) return line;
  }
  return openJointLine(resource);
}

export function openJointLine(resource: Resource): WaitingLine<Waiter> {
  const line = resource.newLine?.() ?? new WaitingLine();
  resource.jointLines ??= [];
  resource.jointLines.push(line);
  return line;
}

/** A line that is left empty is closed. */
export function leaveJointLines(tickets: JointTicket[]): void {
  for (const [resource, ticket] of tickets) {
    const line = ticket.line as WaitingLine<Waiter>;
    ticket.leave();
    if (line.first === undefined) resource.jointLines?.splice(resource.jointLines.indexOf(line), 1);
    resource.waiterLeft();
  }
  tickets.length = 0;
}

/** Captures what can be had of a want now, and returns the wait for the rest. It follows `beginRequest`. */
export function pursue(task: Actor, wanted: Want): Demand | WholeDemand | undefined {
  if (wanted.piecemeal === undefined) return captureBest(task, wanted) ? undefined : new WholeDemand(task, wanted);
  const { resource, quantity, priority } = wanted.piecemeal;
  const missing = captureUpTo(task, resource, quantity, priority);
  return missing > 0 ? new Demand(task, resource).enlist(missing, priority) : undefined;
}

/** Returns true if the caller must yield until it is served. */
export function getWant(task: Actor, wanted: Want, site: Site): boolean {
  beginRequest(task, site);
  task.awaiting = pursue(task, wanted);
  return task.awaiting !== undefined;
}

/** For the operands of AND, which are served apart. Returns true if the caller must yield until all are. */
export function getWants(task: Actor, wants: readonly Want[], site: Site): boolean {
  beginRequest(task, site);
  const demands = pursueAll(task, wants);
  if (demands.length > 0) awaitAll(task, demands, () => wake(task));
  return demands.length > 0;
}

export function pursueAll(task: Actor, wants: readonly Want[]): (Demand | WholeDemand)[] {
  return wants.flatMap((wanted) => pursue(task, wanted) ?? []);
}

export function awaitAll(task: Actor, demands: readonly (Demand | WholeDemand)[], onMet: () => void): void {
  const unmet = (): typeof demands => demands.filter(({ isMet }) => !isMet);
  const wait = {
    progressedAt: task.sim.clock,
    describe: () =>
      unmet()
        .map((demand) => demand.describe())
        .join(", and "),
    obstacles: () => unmet().flatMap((demand) => demand.obstacles()),
    withdraw() {
      for (const demand of demands) demand.withdraw();
    },
  };
  const onProgress = (): void => {
    wait.progressedAt = task.sim.clock;
    if (unmet().length === 0) onMet();
  };
  for (const demand of demands) demand.onProgress = onProgress;
  task.awaiting = wait;
}
