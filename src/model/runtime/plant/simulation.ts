import { Fault, type Site, withCommas } from "../kernel/fault.js";
import type { Host } from "../kernel/host.js";
import { maxUnits, maxUnitsInAll } from "../kernel/limits.js";
import { wholeBetween, zeros } from "../kernel/numbers.js";
import { Scheduler } from "../kernel/scheduler.js";
import type { ReplicationSettings, RunWarning } from "../kernel/settings.js";
import { type TimeUnit, ticksPer } from "../kernel/time.js";
import type { Actor } from "./actor.js";
import type { Listener } from "./changes.js";
import type { EntityType } from "./entity.js";
import type { SimulationHooks } from "./hooks.js";
import type { Location } from "./location.js";
import type { Resource } from "./resource.js";
import type { Variable } from "./variable.js";

/** A line and a column. Inside a macro they are those of its use, and `within` says the rest, as it does the pass of a `for`. */
export type SourcePlace = readonly [line: number, column: number, within?: string];

export interface ResourceGroup {
  readonly name: string;
  /** The names of its resources, as they were declared. */
  readonly members: readonly string[];
}

/** What a running model knows of its source. */
export interface ModelHeader {
  readonly timeUnit: TimeUnit;
  readonly entityAttributes: number;
  readonly locationAttributes: number;
  /** The macros that list resources with AND or OR. */
  readonly resourceGroups: readonly ResourceGroup[];
  readonly sites: readonly SourcePlace[];
}

/** For a message. Inside a macro, it is the line of its use. */
export function lineAt({ sites }: ModelHeader, site: Site): number | undefined {
  return sites[site]?.[0];
}

/** What the end of a run without a length depends on: whatever brings entities in by the clock. */
class Sources {
  /** Whether the model has any. */
  exist = false;
  /** How many may yet bring an entity. */
  open = 0;
  /** Events since the last occurrence of one that will end. */
  eventsSinceFinite = 0;
  /** The first that never ends. */
  endless: Site | undefined = undefined;
}

/** The plant of one replication. Generated code fills its tables, in which an element's index is its name index less 1. */
export class Simulation extends Scheduler<Actor> implements SimulationHooks {
  readonly entityTypes: EntityType[] = [];
  readonly locations: Location[] = [];
  readonly resources: Resource[] = [];
  readonly variables: Variable[] = [];
  /** Of all locations and resources. */
  unitCount = 0;

  /** Entities in the system, and stand-ins that still run their logic. */
  population = 0;
  entitiesCreated = 0;
  readonly blankAttributes: readonly number[];
  /** Actors whose entities have left the model, to be used again. */
  firstSpare: Actor | undefined = undefined;
  spareCount = 0;
  readonly sources = new Sources();
  /** Whether logic without an entity may bring one in, or call one on. */
  declare expectsDispatches?: true;
  /** Whether such logic may capture a resource. */
  declare expectsCaptures?: true;

  /** Where something has changed that may let a waiter in. Nothing else is ever looked at. */
  firstUnsettled: Location | undefined = undefined;
  lastUnsettled: Location | undefined = undefined;
  firstUnsettledResource: Resource | undefined = undefined;
  lastUnsettledResource: Resource | undefined = undefined;
  serveWaiters: SimulationHooks["serveWaiters"] = undefined;

  readonly starters: (() => void)[] = [];
  onTimerRunning: SimulationHooks["onTimerRunning"] = undefined;
  excuseWaits: SimulationHooks["excuseWaits"] = undefined;
  onChange: Listener | undefined = undefined;
  /** Whether a listener follows each entity, as a log does. If not, what many do alike may be done for all at once. */
  declare isFollowed?: boolean;
  readonly warnings: RunWarning[] = [];
  readonly #parts = new Map<unknown, unknown>();

  constructor(
    readonly definition: ModelHeader,
    settings: ReplicationSettings,
    readonly host: Host,
  ) {
    super(settings, ticksPer(definition.timeUnit));
    this.blankAttributes = zeros(definition.entityAttributes);
  }

  get isUnsettled(): boolean {
    return this.firstUnsettled !== undefined || this.firstUnsettledResource !== undefined;
  }

  /** What a feature keeps for the whole replication. It is made when it is first asked for. */
  part<Part>(kind: new (sim: Simulation) => Part): Part {
    if (!this.#parts.has(kind)) this.#parts.set(kind, new kind(this));
    return this.#parts.get(kind) as Part;
  }
}

/** Tells the search for deadlocks that a partner may come although no entity moves. */
export function expectDispatches(sim: Simulation): void {
  sim.expectsDispatches = true;
}

/** Tells it that a free unit may be sent for although no entity moves. */
export function expectCaptures(sim: Simulation): void {
  sim.expectsCaptures = true;
}

/** The number of units of a location or a resource, checked, and counted among those of the model. */
export function allotUnits(sim: Simulation, name: string, wanted: number, least: number, site: Site): number {
  const units = wholeBetween(wanted, least, maxUnits, `The number of units of ${name}`, site);
  sim.unitCount += units;
  if (sim.unitCount <= maxUnitsInAll) return units;
  const reason = `With ${name}, the model exceeds the limit of ${withCommas(maxUnitsInAll)} units.`;
  throw new Fault("too-many-units", reason, site);
}

/** The unit of a location or a resource that logic names by its number, from 1. */
export function unitAt<Unit>(
  { name, units }: { readonly name: string; readonly units: readonly Unit[] },
  number: number,
  site: Site,
): Unit {
  return units[wholeBetween(number, 1, units.length, `A unit of ${name}`, site) - 1] as Unit;
}
