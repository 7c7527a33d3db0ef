import type { ArrivalSchedule } from "../flow/arrivals.js";
import type { EntityType } from "../flow/entity.js";
import type { Location } from "../flow/location.js";
import type { ConditionWatch } from "../logic/conditions.js";
import type { Variable } from "../logic/data.js";
import type { ModelFile } from "../logic/files.js";
import type { Stream } from "../logic/streams.js";
import type { Resource } from "../resources/resource.js";
import type { ModelDefinition } from "../run/definition.js";
import { Period } from "../statistics/period.js";
import { Bag } from "./bag.js";
import { EventQueue, type Happening } from "./events.js";
import { Fault, type Site, withCommas } from "./fault.js";
import type { Host } from "./host.js";
import type { Tally } from "./level.js";
import type { Limits } from "./limits.js";
import type { Task } from "./task.js";

/** All that decides a replication, besides the model. It is plain data, so it can be sent to another thread. */
export interface ReplicationSettings {
  readonly seed: number;
  /** Counted from 1. */
  readonly replication: number;
  /** The value of each parameter that has a slot, in the order of declaration. */
  readonly parameters: readonly number[];
  /** Replaces the model's own. */
  readonly runLength: number | undefined;
  readonly limits: Limits;
  /** As it was declared. */
  readonly scenario?: string | undefined;
}

export interface RunWarning {
  /** Stable across releases, unlike the message. */
  code: string;
  message: string;
}

/** The state of one replication. Generated code fills its tables, in which an element's index is its name index less 1. */
export class Simulation {
  clock = 0;
  readonly events = new EventQueue();
  readonly tasks = new Bag<Task>();
  /** Tasks whose entities have exited, to be used again. */
  readonly spares: Task[] = [];
  /** The task whose logic runs now, for error messages. */
  current: Task | undefined = undefined;
  /** Work done since the clock last moved. */
  steps = 0;

  readonly entityTypes: EntityType[] = [];
  readonly locations: Location[] = [];
  readonly resources: Resource[] = [];
  readonly variables: Variable[] = [];
  readonly files: ModelFile[] = [];
  readonly streams: (Stream | undefined)[] = [];
  readonly logs = new Map<string, Tally>();
  readonly output: string[] = [];
  /** Each schedules the first occurrence of a downtime, once initialization is over. */
  readonly downtimeStarters: (() => void)[] = [];
  arrivals: ArrivalSchedule | undefined = undefined;
  conditions: ConditionWatch | undefined = undefined;
  /** Those who wait at MATCH, by the attribute's index and then its value. */
  readonly unmatched: (Map<number, Task> | undefined)[] = [];
  /** Keeps the line of those who will take a BACKUP to EXIT. */
  exit: Location | undefined = undefined;
  /** Whether a downtime or an activated subroutine may ORDER or SEND. */
  expectsDispatches = false;

  /** Where something has changed that may let a waiter in. Nothing else is ever looked at. */
  readonly unsettledLocations: Location[] = [];
  readonly unsettledResources: Resource[] = [];

  /** Entities in the system, and stand-ins that still run their logic. */
  population = 0;
  entitiesCreated = 0;
  /** Clock downtimes that wait for their time: events that cannot end a deadlock. */
  idleAlarms = 0;
  unmetSends = 0;
  threads = 0;
  arrayCells = 0;
  arrayCharacters = 0;
  outputCharacters = 0;
  readonly period = new Period();
  readonly warnings: RunWarning[] = [];
  /** A copy of one fixed shape. Settings are made by spreading, and V8 gives many of those a shape of their own. */
  readonly limits: Limits;
  #order = 0;

  constructor(
    readonly definition: ModelDefinition,
    readonly settings: ReplicationSettings,
    readonly host: Host,
  ) {
    const { maxEntities, maxSteps, maxEvents } = settings.limits;
    this.limits = { maxEntities, maxSteps, maxEvents };
  }

  /** A number that grows with each call: the age of a request. */
  nextOrder(): number {
    return ++this.#order;
  }

  schedule(event: Happening, delay: number): void {
    this.events.schedule(event, this.clock + delay, this.clock);
  }

  countSteps(count: number, site: Site): void {
    this.steps += count;
    if (this.steps > this.limits.maxSteps) throw stalledClock(this.limits.maxSteps, site);
  }
}

function stalledClock(limit: number, site: Site): Fault {
  const reason = `Time does not advance: the limit of ${withCommas(limit)} steps at one instant is reached.`;
  return new Fault("stalled-clock", reason, site);
}
