// A unit on a network. Its own actor drives it, so that a trip outlasts any change of holder.
import type { Site } from "../../kernel/fault.js";
import { Level } from "../../kernel/level.js";
import { outranks } from "../../kernel/priority.js";
import type { Steps } from "../../kernel/task.js";
import {
  Actor,
  beginTask,
  endTask,
  type Field,
  type Logic,
  Note,
  type Obstacle,
  type Wait,
  wake,
} from "../../plant/actor.js";
import type { Location } from "../../plant/location.js";
import type { Resource, ResourceUnit } from "../../plant/resource.js";
import { DowntimeRows, type Upkeep } from "../downtimes/occurrence.js";
import { type Network, type PathNode, type Segment, takePlace, type Way } from "../networks/network.js";
import { type Pace, RampedPace, SteadyPace, Traveller } from "../networks/traveller.js";
import { canLoseUnit, type Outage } from "../preemption/interruptions.js";
import { aboveZero, defaultSpeed } from "../sizes/sizes.js";
import type { HistoryRule, Shortlist } from "./picks.js";

/** What its units do at one node. */
export interface NodeRules {
  readonly node: number;
  readonly workSearch?: readonly Location[];
  readonly isExclusive?: boolean;
  readonly parkSearch?: readonly number[];
  readonly entry?: Logic;
  readonly exit?: Logic;
}

/** What a model says about a resource that moves. Nodes are given by their indexes. */
export interface Specification {
  readonly resource: Resource;
  readonly network: Network;
  readonly home: number;
  readonly returnsHome: boolean;
  readonly offShift?: number;
  readonly break?: number;

  readonly speed?: Field;
  /** It is evaluated for the entity that is carried. */
  readonly fullSpeed?: Field;
  readonly acceleration?: Field;
  readonly deceleration?: Field;
  readonly pick: "first" | "nearest" | HistoryRule;
  readonly servesNearest: boolean;
  readonly rules: readonly NodeRules[];
  readonly site: Site;
}

const phases = ["idle", "toUse", "pickup", "inUse", "toPark", "away"] as const;
export type Phase = (typeof phases)[number];

/** What a unit that moves has done, beyond what every unit records. */
export class Logbook {
  phase: Phase = "idle";
  /** 1 while it waits for a node or a segment. */
  readonly blocked = new Level();
  tripsToPark = 0;
  distance = 0;
  /** Since clock 0. */
  odometer = 0;
  readonly #times: Record<Phase, number> = { idle: 0, toUse: 0, pickup: 0, inUse: 0, toPark: 0, away: 0 };
  #since = 0;

  enter(phase: Phase, clock: number): void {
    this.#times[this.phase] += clock - this.#since;
    this.#since = clock;
    this.phase = phase;
    if (phase === "toPark") this.tripsToPark++;
  }

  timeIn(phase: Phase, clock: number): number {
    return this.#times[phase] + (phase === this.phase ? clock - this.#since : 0);
  }

  /** A trip in progress counts as one. */
  restart(clock: number): void {
    for (const phase of phases) this.#times[phase] = 0;
    this.#since = clock;
    this.blocked.restart(clock);
    this.tripsToPark = this.phase === "toPark" ? 1 : 0;
    this.distance = 0;
  }
}

const vehicleDriven = new Note<Vehicle>();

export class Vehicle extends Traveller {
  readonly log = new Logbook();
  /** The actor of the entity that it carries. */
  load: Actor | undefined = undefined;
  isDriving = false;
  /** Whether it is free, and has yet to find somewhere to park. */
  seeksParking = false;
  /** Whether it has stood at its node since it last stopped there. */
  isStanding = true;
  /** Those that have to hear where it is. */
  readonly shortlists: Shortlist[] = [];
  #stretch: string | undefined = undefined;
  #onArrival: (() => void) | undefined = undefined;

  /** What somebody waits for, who waits for it to arrive. */
  readonly trip: Wait = {
    describe: () => `${this.name} to reach ${this.goal.name}`,
    obstacles: () => this.movers(),
  };

  /** The same, for its load. */
  readonly ride: Wait = { ...this.trip, movesAlong: true };

  /** `rules` are by the index of their node. */
  constructor(
    readonly unit: ResourceUnit,
    readonly specification: Specification,
    readonly rules: readonly (NodeRules | undefined)[],
  ) {
    const { network, home } = specification;
    super(new Actor(unit.resource.sim, undefined, undefined, unit.name), network, network.nodeAt(home));
    this.task.duty = dutyTo(unit);
    this.task.site = specification.site;
    vehicleDriven.set(this.task, this);
    takePlace(this.node, this);
  }

  protected get subject(): ResourceUnit {
    return this.unit;
  }

  get name(): string {
    return this.unit.name;
  }

  movers(): Obstacle[] | undefined {
    const { holder, resource } = this.unit;
    const { sim } = this.task;
    const requesters: Obstacle[] | undefined = sim.expectsCaptures ? undefined : ["any entity"];
    const driver = this.isDriving ? [this.task] : [];
    if (holder === undefined) {
      return this.seeksParking || this.#mayLeaveForOutage() ? undefined : requesters && [...driver, ...requesters];
    }
    // Whoever takes it from its holder sends it elsewhere.
    const keeper = this.isDriving ? driver : [holder.task];
    if (!canLoseUnit(holder) && !(holder.task.duty as Outage | undefined)?.canBeCalledBack?.()) return keeper;
    if (
      sim
        .part(DowntimeRows)
        .toCome(this.unit)
        .some(({ priority }) => outranks(priority, holder.priority))
    )
      return undefined;
    return resource.contest?.expectsPreemptors ? requesters && [...keeper, ...requesters] : keeper;
  }

  /** Whether a downtime or an absence is to come that takes it to another node, or has it look for a place to park. */
  #mayLeaveForOutage(): boolean {
    const { node, specification } = this;
    const parks =
      this.rules[node.index]?.parkSearch !== undefined ||
      (specification.returnsHome && specification.home !== node.index);
    return this.task.sim
      .part(DowntimeRows)
      .toCome(this.unit)
      .some(({ venue }) => parks || (this.nodeIndexOf(venue) ?? node.index) !== node.index);
  }

  nodeIndexOf(venue: Outage["venue"]): number | undefined {
    return typeof venue === "string" ? this.specification[venue] : venue;
  }

  isAt(node: PathNode): boolean {
    return !this.isDriving && this.node === node;
  }

  /** How far it is from a node, the rest of its segment included. */
  reachOf(node: PathNode): number {
    const { network, leftAt, dueAt } = this;
    const onward = network.reach(this.nextStop, node);
    if (!this.isUnderWay) return onward;
    const { clock } = this.task.sim;
    const { reach } = this.way as Way;
    if (network.isTimed) return onward + reach;
    return onward + (dueAt > clock ? (reach * (dueAt - clock)) / (dueAt - leftAt) : 0);
  }

  /** Whether some of its way still counts in how far it is from anywhere. */
  get isClosingIn(): boolean {
    return this.isUnderWay && !this.network.isTimed && this.dueAt > this.task.sim.clock && (this.way as Way).reach > 0;
  }

  /** The same for units that are as near as each other to every node or, if they are closing in, are so in the order of `dueAt`. */
  get whereabouts(): number | string {
    const { way, nextStop } = this;
    if (!this.isClosingIn)
      return 3 * nextStop.index + (this.isStanding ? 0 : this.isUnderWay && this.network.isTimed ? 1 : 2);
    this.#stretch ??= `${nextStop.index} ${way?.reach} ${this.duration}`;
    return this.#stretch;
  }

  /** Replaces any earlier errand. A fault is that of `sender`. */
  sendTo(goal: PathNode, sender: Actor, onArrival: () => void): void {
    this.network.assertRoute(this.nextStop, goal, sender);
    this.turnFor(goal);
    this.#onArrival = onArrival;
    if (this.isDriving) return;
    this.isDriving = true;
    wake(beginTask(this.task, this.#drive(), this.specification.site));
  }

  /** Gives up its errand. */
  stopAtNextNode(): void {
    this.turnFor(this.nextStop);
    this.#onArrival = undefined;
  }

  *#drive(): Steps {
    yield* this.travel();
    endTask(this.task);
    this.isDriving = false;
    this.#setStanding(true);
    const onArrival = this.#onArrival;
    this.#onArrival = undefined;
    onArrival?.();
  }

  /** The work search of its node holds only while it stands there. */
  #setStanding(isStanding: boolean): void {
    if (isStanding === this.isStanding) return;
    this.isStanding = isStanding;
    this.moved();
    if (this.unit.holder === undefined) this.unit.resource.unsettle();
  }

  protected newPace(): Pace {
    const { task, load } = this;
    const { speed, fullSpeed, acceleration, deceleration, site } = this.specification;
    const read = (field: Field | undefined, reader: Actor, what: string): number | undefined =>
      field && aboveZero(field(reader), what, site);
    const cruise = (load && read(fullSpeed, load, "A speed")) ?? read(speed, task, "A speed") ?? defaultSpeed(task.sim);
    if (acceleration === undefined && deceleration === undefined) return new SteadyPace(cruise);
    const speedingUp = read(acceleration, task, "An acceleration") ?? Infinity;
    return new RampedPace(this.#route(), cruise, speedingUp, read(deceleration, task, "A deceleration") ?? Infinity);
  }

  #route(): Segment[] {
    const { network, goal } = this;
    const { next } = network.routesTo(goal);
    const segments: Segment[] = [];
    for (let { node } = this; node !== goal; ) {
      const way = network.ways[next[node.index] as number] as Way;
      segments.push(way.segment);
      node = way.end;
    }
    return segments;
  }

  protected override leaving({ from }: Way): Steps<unknown> | undefined {
    return this.rules[from]?.exit?.(this.task);
  }

  protected override moved(): void {
    if (this.shortlists.length === 0) return;
    this.#stretch = undefined;
    for (const shortlist of this.shortlists) shortlist.refile(this.unit);
  }

  protected override departed(): void {
    this.#setStanding(false);
  }

  protected override entering({ segment, end }: Way): Steps<unknown> | undefined {
    this.log.distance += segment.length;
    this.log.odometer += segment.length;
    end.entries++;
    return this.rules[end.index]?.entry?.(this.task);
  }

  protected override blocked(node: PathNode | undefined): void {
    if (node !== undefined) node.blockedEntries++;
    this.task.site = (this.way as Way).segment.site;
    this.log.blocked.set(1, this.task.sim.clock);
  }

  protected override unblocked(): void {
    this.log.blocked.set(0, this.task.sim.clock);
  }
}

/** It lets node logic name the unit, as the logic of a downtime does. */
function dutyTo(unit: ResourceUnit): Upkeep {
  return { unit, kept: 0, delay: 0, withoutSince: 0, holding: undefined, closesLocation: false, mayBeAbandoned: false };
}

/** LAST(). */
export function lastNode(task: Actor): number {
  return (vehicleDriven.of(task)?.way?.from ?? -1) + 1;
}

/** NEXT(). */
export function nextNode(task: Actor): number {
  return (vehicleDriven.of(task)?.way?.to ?? -1) + 1;
}
