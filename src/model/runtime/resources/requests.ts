import type { Site } from "../kernel/fault.js";
import { type Awaited, type Task, wake } from "../kernel/task.js";
import { toPriority, toQuantity } from "../logic/arithmetic.js";
import { settleResources } from "./allocation.js";
import { type Alternatives, Demand, type Need } from "./demand.js";
import { capture, type Resource } from "./resource.js";

/**
 * The AND and OR of a request, multiplied out by the compiler: its parts, each a list of alternatives, each a list
 * of indexes into the request's needs.
 */
export type Shape = readonly (readonly (readonly number[])[])[];

export function need(resource: Resource, quantity: number, priority: number, site: Site, time?: () => number): Need {
  return { resource, quantity: toQuantity(quantity, site), priority: toPriority(priority, site), time };
}

export function fillShape(shape: Shape, needs: readonly Need[]): Alternatives[] {
  return shape.map((part) => part.map((indexes) => indexes.map((index) => needs[index] as Need)));
}

/** The demands of one statement. */
export class ResourceRequest implements Awaited {
  readonly demands: readonly Demand[];
  /** Replaces what `progressed` does, which is to wake the task once every demand is met. */
  onProgress: (() => void) | undefined = undefined;

  constructor(
    readonly task: Task,
    parts: readonly Alternatives[],
    isJoint: boolean,
  ) {
    this.demands = parts.map((alternatives) => new Demand(this, alternatives, isJoint));
  }

  /** Units have been captured after a wait. */
  progressed(): void {
    if (this.onProgress) this.onProgress();
    else if (!this.isOpen) wake(this.task);
  }

  get isOpen(): boolean {
    return this.demands.some((demand) => !demand.isMet);
  }

  describe(): string {
    return this.demands.flatMap((demand) => (demand.isMet ? [] : demand.describe())).join(", and ");
  }

  obstacles(): Resource[] {
    const needs = this.demands.flatMap((demand) => (demand.isMet ? [] : demand.alternatives.flat()));
    return needs.map(({ resource }) => resource);
  }

  withdraw(): void {
    for (const demand of this.demands) demand.withdraw();
  }
}

/** Captures what can be had now, and queues for the rest. */
export function request(task: Task, parts: readonly Alternatives[], site: Site, isJoint = false): ResourceRequest {
  const made = new ResourceRequest(task, parts, isJoint);
  // Earlier requests come first. After this, whatever can be had is wanted by nobody who could take it.
  settleResources(task.sim);
  task.site = site;
  for (const demand of made.demands) {
    while (!demand.isMet && demand.canAdvance) demand.advance();
    if (demand.isMet) continue;
    demand.enlist();
    task.awaiting = made;
  }
  return made;
}

/** GET with one term. Returns true if the caller must yield until it is served. */
export function getOne(task: Task, wanted: Need, site: Site): boolean {
  const { resource, quantity, priority } = wanted;
  if (resource.isUnsettled || resource.freeUnits < quantity) return request(task, [[[wanted]]], site).isOpen;
  for (let count = 0; count < quantity; count++) capture(task, resource.nextFreeUnit(), priority);
  return false;
}

/** GET and JOINTLY GET. Returns true if the caller must yield until it is served. */
export function getMany(task: Task, shape: Shape, needs: readonly Need[], isJoint: boolean, site: Site): boolean {
  return request(task, fillShape(shape, needs), site, isJoint).isOpen;
}
