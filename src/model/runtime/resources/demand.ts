import { KeyedLine } from "../kernel/keyed-line.js";
import { levelOf, lowestPreemptivePriority } from "../kernel/priority.js";
import type { Task } from "../kernel/task.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";
import type { ResourceRequest } from "./requests.js";
import { capture, type Resource, type ResourceUnit } from "./resource.js";
import { countSeizable, dispossess, weakestUnit } from "./seizure.js";

/** One term of a request, evaluated. */
export interface Need {
  readonly resource: Resource;
  readonly quantity: number;
  readonly priority: number;
  /** The FOR time of a USE term. */
  readonly time: (() => number) | undefined;
}

/** The ways to meet a demand, best first. Each is a set of needs that are captured together. */
export type Alternatives = readonly (readonly Need[])[];

/** A demand's ticket in one resource's line. A chain of these is far smaller than an array that has been pushed to. */
interface Enlistment {
  readonly resource: Resource;
  readonly key: string;
  readonly ticket: Ticket<Demand>;
  readonly next: Enlistment | undefined;
}

/**
 * A part of a request that is served on its own. A piecemeal one is a single need, and takes each unit as it comes;
 * any other takes nothing until one of its alternatives can be had whole.
 */
export class Demand {
  /** The alternative that was taken. */
  chosen: readonly Need[] | undefined = undefined;
  #missing: number;
  readonly #piecemeal: Need | undefined;
  #enlistments: Enlistment | undefined = undefined;

  constructor(
    readonly request: ResourceRequest,
    readonly alternatives: Alternatives,
    isJoint: boolean,
  ) {
    const first = alternatives[0];
    this.#piecemeal = !isJoint && alternatives.length === 1 && first?.length === 1 ? first[0] : undefined;
    this.#missing = this.#piecemeal ? this.#piecemeal.quantity : 1;
  }

  get task(): Task {
    return this.request.task;
  }

  get isMet(): boolean {
    return this.#missing === 0;
  }

  get canAdvance(): boolean {
    if (!this.#piecemeal) return this.#bestAlternative() !== undefined;
    const { resource, priority } = this.#piecemeal;
    return resource.freeUnits > 0 || this.#seizable(resource, priority) > 0;
  }

  /** Captures the next unit, or the best alternative. `canAdvance` must hold. */
  advance(): void {
    if (this.#piecemeal) this.#take(this.#piecemeal);
    else this.#takeAlternative();
    if (--this.#missing === 0) this.withdraw();
  }

  #takeAlternative(): void {
    this.chosen = this.#bestAlternative();
    for (const need of this.#inCaptureOrder(this.chosen ?? [])) {
      for (let count = 0; count < need.quantity; count++) this.#take(need);
    }
  }

  enlist(): void {
    const order = this.task.sim.nextOrder();
    if (this.#piecemeal) this.#join(this.#piecemeal, "", order);
    else this.#joinEveryLine(order);
  }

  #joinEveryLine(order: number): void {
    const key = this.#signature();
    for (const needs of this.alternatives) for (const need of needs) this.#join(need, key, order);
  }

  #join({ resource, priority }: Need, key: string, order: number): void {
    const line = resource.lines.get(key) ?? openLine(resource, key);
    this.#enlistments = { resource, key, ticket: line.add(this, priority, order), next: this.#enlistments };
    resource.waiterJoined(priority);
  }

  withdraw(): void {
    for (let held = this.#enlistments; held; held = held.next) {
      const { resource, key, ticket } = held;
      ticket.leave();
      if (key !== "" && !ticket.line.first) resource.lines.delete(key);
      resource.waiterLeft();
    }
    this.#enlistments = undefined;
  }

  describe(): string {
    const spell = ({ resource, quantity }: Need): string => {
      const count = this.#piecemeal ? this.#missing : quantity;
      return count === 1 ? resource.name : `${count} units of ${resource.name}`;
    };
    return this.alternatives.map((needs) => needs.map(spell).join(" and ")).join(" or ");
  }

  /** Equal for demands that can be met at the same times. */
  #signature(): string {
    const spell = ({ resource, quantity, priority }: Need): string =>
      `${quantity}x${resource.index}@${levelOf(priority)}`;
    return this.alternatives.map((needs) => needs.map(spell).join("&")).join("|");
  }

  /** Any alternative that is free is better than one that preempts. */
  #bestAlternative(): readonly Need[] | undefined {
    const fits = (needs: readonly Need[], extra: (need: Need) => number): boolean =>
      needs.every((need) => unitsNeeded(needs, need) <= need.resource.freeUnits + extra(need));
    return (
      this.alternatives.find((needs) => fits(needs, () => 0)) ??
      this.alternatives.find((needs) => fits(needs, ({ resource, priority }) => this.#seizable(resource, priority)))
    );
  }

  /** Of two needs for one resource, the lower priority chooses first, since it can take less. */
  #inCaptureOrder(needs: readonly Need[]): readonly Need[] {
    const repeats = needs.some((need) => needs.some((other) => other !== need && other.resource === need.resource));
    return repeats ? needs.toSorted((left, right) => left.priority - right.priority) : needs;
  }

  #seizable(resource: Resource, priority: number): number {
    return priority < lowestPreemptivePriority ? 0 : countSeizable(this.task, priority, resource);
  }

  #take({ resource, priority }: Need): void {
    const unit =
      resource.freeUnits > 0 ? resource.nextFreeUnit() : (weakestUnit(this.task, priority, resource) as ResourceUnit);
    if (unit.holder) dispossess(unit.holder);
    capture(this.task, unit, priority);
  }
}

function openLine({ lines, serveKey }: Resource, key: string): WaitingLine<Demand> {
  const line = serveKey ? new KeyedLine<Demand>(({ task }) => serveKey(task)) : new WaitingLine<Demand>();
  lines.set(key, line);
  return line;
}

/** What `need` and the needs for the same resource at no higher a priority ask for together. */
function unitsNeeded(needs: readonly Need[], { resource, priority }: Need): number {
  let total = 0;
  for (const other of needs) if (other.resource === resource && other.priority <= priority) total += other.quantity;
  return total;
}
