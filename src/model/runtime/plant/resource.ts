import type { Site } from "../kernel/fault.js";
import { Level } from "../kernel/level.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";
import type { Actor, Obstacle, Wait } from "./actor.js";
import { serveWaiters } from "./settling.js";
import { allotUnits, type Simulation } from "./simulation.js";
import { type State, StateTimes, states } from "./states.js";
import type { WorkListener } from "./work.js";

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

/** What may be taken from the holders of a resource's units, and who waits for a particular unit. */
export interface ResourceContest {
  /** Whether a request may preempt, and not only a downtime or an absence. */
  readonly expectsPreemptors: boolean;
  countSeizable(task: Actor, priority: number): number;
  /** Frees the unit whose holder is weakest. There must be one. */
  seize(task: Actor, priority: number): ResourceUnit;
  /** The best of `best` and those who can have their own unit now. */
  bestClaimant(best: Ticket<Waiter> | undefined): Ticket<Waiter> | undefined;
}

/** Matches units with requests, where the units are not all alike. What it leaves out is done as usual. */
export interface Dispatcher {
  /** Chooses among the free units that the actor may have. */
  pick(task: Actor): ResourceUnit;
  freeFor?(task: Actor): number;
  /** What may put more of the free units within reach. Undefined for what needs nobody to move. */
  movers?(): (Obstacle | undefined)[];
  /** Why each free unit that the actor cannot have is refused to it. */
  refusals?(task: Actor): string[];
  /** The request to serve next. */
  favourite?(): Ticket<Waiter> | undefined;
  /** Has `onArrival` hear of each unit that reaches the actor, who then does not wait for them. */
  gather?(task: Actor, onArrival: (() => void) | undefined): void;
}

export class Resource {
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

  // What features attach.
  /** Makes a line that breaks ties of priority by something other than age. */
  newLine: (() => WaitingLine<Waiter>) | undefined = undefined;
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

export class ResourceUnit {
  holder: Holding | undefined = undefined;
  /** A holding that has been freed, to be used again. */
  spare: Holding | undefined = undefined;
  times = new StateTimes();
  timesUsed = 0;
  /** Hears whether it is in use, whenever its holder changes. */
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
  sim.serveWaiters = serveWaiters;
  return resource;
}
