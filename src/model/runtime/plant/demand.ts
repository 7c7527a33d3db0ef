import type { Site } from "../kernel/fault.js";
import { Ticket } from "../kernel/waiting-line.js";
import { type Actor, type Obstacle, type Wait, wake } from "./actor.js";
import { capture, freeFor, seizableBy } from "./holdings.js";
import type { Resource, Waiter } from "./resource.js";
import { settleResources } from "./settling.js";

/** A wait for units of one resource, which takes each as it comes. */
export class Demand implements Waiter, Wait {
  priority = 0;
  missing = 0;
  declare progressedAt?: number;
  /** Hears of each unit captured. Without it, the actor wakes when it has them all. */
  onProgress: (() => void) | undefined = undefined;
  readonly ticket = new Ticket<Waiter>(this);

  constructor(
    readonly task: Actor,
    public resource: Resource,
  ) {}

  get isMet(): boolean {
    return this.missing === 0;
  }

  enlist(missing: number, priority: number): this {
    const { resource } = this;
    this.missing = missing;
    this.priority = priority;
    resource.line.insert(this.ticket, priority, resource.sim.nextOrder());
    resource.waiterJoined(priority);
    return this;
  }

  canBeServed(): boolean {
    return canCapture(this.task, this.resource, this.priority);
  }

  serve(): void {
    capture(this.task, this.resource, this.priority);
    if (--this.missing === 0) this.withdraw();
    else this.progressedAt = this.task.sim.clock;
    if (this.onProgress !== undefined) this.onProgress();
    else if (this.missing === 0) wake(this.task);
  }

  withdraw(): void {
    if (this.ticket.line === undefined) return;
    this.ticket.leave();
    this.resource.waiterLeft();
  }

  describe(): string {
    return describeUnits(this.resource, this.missing);
  }

  obstacles(): Obstacle[] {
    return [this.resource];
  }
}

export function describeUnits({ name }: Resource, count: number): string {
  return count === 1 ? name : `${count} units of ${name}`;
}

export function canCapture(task: Actor, resource: Resource, priority: number): boolean {
  return freeFor(task, resource) > 0 || seizableBy(task, resource, priority) > 0;
}

/** Captures as many of the units as can be had now, and returns how many are missing. */
export function captureUpTo(task: Actor, resource: Resource, quantity: number, priority: number): number {
  let missing = quantity;
  for (; missing > 0 && canCapture(task, resource, priority); missing--) capture(task, resource, priority);
  return missing;
}

/** Earlier requests come first. After this, whatever can be had is wanted by nobody who could take it. */
export function beginRequest(task: Actor, site: Site): void {
  settleResources(task.sim);
  task.site = site;
}

/** GET with one term. Returns true if the caller must yield until it is served. */
export function getUnits(task: Actor, resource: Resource, quantity: number, priority: number, site: Site): boolean {
  task.sim.onChange?.("reach", site);
  if (resource.isUnsettled || resource.freeUnits < quantity || resource.dispatcher !== undefined)
    beginRequest(task, site);
  const missing = captureUpTo(task, resource, quantity, priority);
  if (missing === 0) return false;
  task.demand ??= new Demand(task, resource);
  task.demand.resource = resource;
  task.awaiting = task.demand.enlist(missing, priority);
  return true;
}
