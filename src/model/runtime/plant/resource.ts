import type { Site } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";
import type { Actor, Obstacle, Wait } from "./actor.js";
import {
  attach,
  type Dispatcher,
  type ResourceContest,
  type ResourceHooks,
  type UnitHooks,
  type WorkListener,
} from "./hooks.js";
import { serveWaiters } from "./settling.js";
import { allotUnits, type Simulation } from "./simulation.js";
import { type State, StateTimes, states } from "./states.js";

/** An actor's title to one unit, which outlasts a preemption. A downtime holds the unit it keeps down in the same way. */
export class Holding {
  priority = 0;
  order = 0;
  /** The state that it puts the unit in. */
  state: State = states.working;
  /** Its place in the unit's line, while it waits for that very unit. */
  ticket: Ticket<Waiter> | undefined = undefined;
  /** What it was captured as, if that was one of several alternatives and another may take over. */
  engagement: Engagement | undefined = undefined;

  constructor(
    public task: Actor,
    readonly unit: ResourceUnit,
  ) {}

  get isOwned(): boolean {
    return this.unit.holder === this;
  }
}

export interface Engagement {
  /** The resource whose place it has in the logic, which names that one to free it. */
  readonly standsFor: Resource;
}

/** Somebody in one of a resource's lines. */
export interface Waiter {
  readonly task: Actor;
  canBeServed(): boolean;
  /** Captures what can be had, and lets the actor know. */
  serve(): void;
  obstacles(): readonly Obstacle[];
  /** Leaves whatever lines it is in besides that of its ticket. */
  withdraw?(): void;
}

export class Resource implements ResourceHooks {
  readonly units: ResourceUnit[] = [];
  /** Requests for only this resource, a unit at a time. */
  line = new WaitingLine<Waiter>();
  /** The other requests. Those in one line ask for the same thing, so if its first cannot be served none can. */
  jointLines: WaitingLine<Waiter>[] | undefined = undefined;
  readonly inUse = new Level();
  freeUnits = 0;
  /** No unit before this index is free. */
  firstFree = 0;
  timesUsed = 0;
  /** Tickets in all its lines and those of its units. */
  waiters = 0;
  /** An upper bound on their priorities. */
  highestPriorityAsked = 0;
  isUnsettled = false;
  nextUnsettled: Resource | undefined = undefined;

  newLine: ResourceHooks["newLine"] = undefined;
  contest: ResourceContest | undefined = undefined;
  dispatcher: Dispatcher | undefined = undefined;
  /** Whether work that loses one of its units may go on with any alternative that it asked for. */
  handsOver = false;

  constructor(
    readonly sim: Simulation,
    readonly name: string,
    readonly index: number,
  ) {}

  waiterJoined(priority: number): void {
    this.waiters++;
    if (priority > this.highestPriorityAsked) this.highestPriorityAsked = priority;
  }

  waiterLeft(): void {
    if (--this.waiters === 0) this.highestPriorityAsked = 0;
  }

  /** Has those who wait for this resource looked at. */
  unsettle(): void {
    if (this.isUnsettled || this.waiters === 0) return;
    this.isUnsettled = true;
    const { sim } = this;
    if (sim.firstUnsettledResource === undefined) sim.firstUnsettledResource = this;
    else (sim.lastUnsettledResource as Resource).nextUnsettled = this;
    sim.lastUnsettledResource = this;
  }
}

export class ResourceUnit implements UnitHooks {
  holder: Holding | undefined = undefined;
  /** A holding that has been freed, to be used again. */
  spare: Holding | undefined = undefined;
  times = new StateTimes();
  timesUsed = 0;
  onWork: WorkListener | undefined = undefined;
  /** While it travels to where its holder wants it. The holder's time is frozen meanwhile. */
  approach: Wait | undefined = undefined;

  constructor(
    readonly resource: Resource,
    readonly name: string,
    readonly index: number,
  ) {}

  get state(): State {
    return this.holder === undefined ? states.idle : this.holder.state;
  }
}

export function addResource(sim: Simulation, name: string, units: number, site: Site): Resource {
  const resource = new Resource(sim, name, sim.resources.length + 1);
  resource.freeUnits = allotUnits(sim, name, units, 0, site);
  for (let index = 0; index < resource.freeUnits; index++) {
    resource.units.push(new ResourceUnit(resource, resource.freeUnits > 1 ? `${name}.${index + 1}` : name, index));
  }
  sim.resources.push(resource);
  attach(sim, "serveWaiters", serveWaiters);
  return resource;
}
