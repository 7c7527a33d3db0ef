import type { Claim } from "../flow/claims.js";
import { type Entity, setActivity } from "../flow/entity.js";
import type { Location, LocationUnit } from "../flow/location.js";
import type { Option, ProcessRecord } from "../flow/records.js";
import type { Holding, Resource, ResourceUnit } from "../resources/resource.js";
import { type Happening, unscheduled } from "./events.js";
import { Fault, type Site, withCommas } from "./fault.js";
import type { Simulation } from "./simulation.js";

/** Logic in progress. It yields once it has arranged to be woken, or has given its task something else to do at once. */
export type Steps<Result = void> = Generator<"replaced" | undefined, Result, undefined>;

/** What a call of logic leaves to do: steps to run, or true for a wait that it has begun as its last act, or nothing. */
export type Remainder = Steps<unknown> | boolean | undefined;

/** A compiled logic section. It is a generator function only if it has more to do after a wait. */
export type Logic = (task: Task) => Remainder;

/** A stretch of the kernel's own work for a task. It returns true if the task goes on at once. */
export type Stage = (task: Task) => boolean;

/** A compiled expression field. */
export type Field = (task: Task) => number;

/** A wait for a partner can be ended by any entity that still moves, or is yet to come. */
export type Obstacle = Location | Resource | Task | "any entity";

/** What a task is queueing for. */
export interface Awaited {
  /** Completes "waits for ...". */
  describe(): string;
  /** What has to move before the wait can end. Undefined if any running logic might end it. */
  obstacles(): readonly Obstacle[] | undefined;
  /** Leaves every queue, without being served. */
  withdraw(): void;
}

/** A JOIN or a LOAD, as an entity on its way there knows it. */
export interface Pickup {
  readonly here: LocationUnit;
  receive(task: Task, site: Site): void;
}

/** The occurrence of a downtime whose logic a task runs. */
export interface DowntimeRun {
  readonly dueAt: number;
  beganAt: number;
  readonly resourceUnit: ResourceUnit | undefined;
  /** A setup runs on the task of the entrant, whose first `kept` holdings are out of its reach. */
  readonly setup: Steps | undefined;
  readonly kept: number;
}

/** One thread of logic: an entity's, a downtime's or an activated subroutine's. It is its own wake-up event. */
export class Task implements Happening {
  time = 0;
  order = 0;
  position = unscheduled;
  earlier: Happening | undefined = undefined;
  later: Happening | undefined = undefined;

  slot = 0;
  /** When it wakes, it runs what is left of its steps, and then its stage. */
  steps: Steps<unknown> | undefined = undefined;
  stage: Stage | undefined = undefined;
  /** The statement that it last waited at. */
  site: Site = 0;
  awaiting: Awaited | undefined = undefined;
  /** The resource units captured, oldest first. One that was preempted stays in its place. */
  holdings: Holding[] | undefined = undefined;
  /** A resource downtime's hold on the unit that it keeps down. */
  downtimeHolding: Holding | undefined = undefined;

  /** The kind of statement whose time is being served, running or frozen. */
  timing: "wait" | "use" | undefined = undefined;
  /** What is left of that time, while it is frozen. */
  remaining = 0;
  /** How many things must come back, its location or resource units, before its time runs again. */
  frozen = 0;
  /** The terms of `USE a AND b` run side by side, as helpers of the task that met the statement. */
  helpers: Task[] | undefined = undefined;
  principal: Task = this;
  /** Running timers, its helpers' included. */
  runningTimers = 0;

  record: ProcessRecord | undefined = undefined;
  /** Its latest, which is kept for the next time that it cannot leave. */
  claim: Claim | undefined = undefined;
  /** The routing line taken, and the unit where a place is claimed; none for EXIT. */
  option: Option | undefined = undefined;
  target: LocationUnit | undefined = undefined;
  pickup: Pickup | undefined = undefined;
  inMoveLogic = false;
  movesMade: Site[] | undefined = undefined;
  preemption: { readonly preemptor: number; readonly timeLeft: number } | undefined = undefined;
  /** Whether a typed subroutine called as a statement is a WAIT, as in operation and downtime logic. */
  waitsOnResults = false;
  downtime: DowntimeRun | undefined = undefined;
  /** THREADNUM(). */
  thread = 0;

  /** `here` is the location that LOCATION() and location attributes refer to. `role` names a task with no entity. */
  constructor(
    readonly sim: Simulation,
    public entity: Entity | undefined,
    public here: LocationUnit | undefined,
    readonly role = "",
  ) {}

  get isScheduled(): boolean {
    return this.position !== unscheduled;
  }

  fire(): void {
    if (this.timing !== undefined) {
      this.timing = undefined;
      timerStopped(this);
    }
    this.sim.current = this;
    while (this.steps === undefined ? this.stage?.(this) : runSteps(this, this.steps));
  }
}

/** Returns true if the task goes on at once. */
function runSteps(task: Task, steps: Steps<unknown>): boolean {
  const { done, value } = steps.next();
  if (!done) return value === "replaced";
  task.steps = undefined;
  return true;
}

/** Ends a stage: `next` follows once the remainder of some logic is done. */
export function continueAfter(task: Task, remainder: Remainder, next: Stage): boolean {
  task.stage = next;
  if (typeof remainder === "object") task.steps = remainder;
  return remainder !== true;
}

/** Runs logic to its end, as a part of other steps. */
export function* runLogic(task: Task, logic: Logic | undefined): Steps {
  const remainder = logic?.(task);
  if (remainder === true) yield;
  else if (remainder) yield* remainder;
}

export function timerStopped({ principal }: Task): void {
  if (--principal.runningTimers === 0) setActivity(principal, "waiting");
}

/** Counts a task among those alive until `endTask`. */
export function beginTask(task: Task, steps: Steps | undefined, site: Site): Task {
  const { tasks, limits } = task.sim;
  if (tasks.items.length >= limits.maxEntities) throw tooManyTasks(limits.maxEntities, site);
  tasks.add(task);
  task.steps = steps;
  task.site = site;
  return task;
}

function tooManyTasks(limit: number, site: Site): Fault {
  const reason = `The model grows without bound: the limit of ${withCommas(limit)} entities and processes at once is reached.`;
  return new Fault("too-many-entities", reason, site);
}

export function endTask(task: Task): void {
  task.sim.tasks.remove(task);
  task.steps = undefined;
  task.stage = undefined;
}

/** Lets a task go on at this instant, after all that is already due. */
export function wake(task: Task): void {
  task.awaiting = undefined;
  task.sim.schedule(task, 0);
}

export function describeTask({ entity, here, role }: Task): string {
  if (!entity) return role;
  return `${entity.type.name} #${entity.id}${here ? ` at ${here.name}` : ""}`;
}
