// A trip, segment by segment. Entities and units travel alike, and all their movement happens here.

import type { Steps } from "../../kernel/task.js";
import { isLater, ticksPer } from "../../kernel/time.js";
import { type Actor, type Obstacle, type Wait, wake } from "../../plant/actor.js";
import type { Crossing } from "../../plant/changes.js";
import { ticksToCover } from "../sizes/sizes.js";
import {
  claimNode,
  claimWay,
  followOn,
  leavePlace,
  leaveWay,
  type Network,
  type Occupant,
  type PathNode,
  type Segment,
  takePlace,
  type Way,
} from "./network.js";

/** How long the segments of a trip take. */
export interface Pace {
  /** For each segment of the trip in turn. */
  ticksAlong(segment: Segment): number;
  /** A forced stop, which is instant. */
  halt(): void;
}

export class SteadyPace implements Pace {
  /** Per minute. */
  constructor(readonly speed: number) {}

  ticksAlong({ length, factor }: Segment): number {
    return ticksToCover(length, this.speed * factor);
  }

  halt(): void {}
}

/** From rest to rest, and as fast as each segment allows. In here, speeds are per second. */
export class RampedPace implements Pace {
  readonly #cruise: number;
  /** For the segments to come, last first: the highest speed at its end from which the rest can still be driven. */
  readonly #exitLimits: number[] = [];
  #speed = 0;

  /** An instant change of speed is an infinite rate. */
  constructor(
    segments: readonly Segment[],
    perMinute: number,
    readonly acceleration: number,
    readonly deceleration: number,
  ) {
    this.#cruise = perMinute / 60;
    let limit = 0;
    for (let index = segments.length - 1; index >= 0; index--) {
      const { length, factor } = segments[index] as Segment;
      this.#exitLimits.push(Math.min(limit, this.#cruise * factor));
      limit = Math.min(speedAfter(limit, deceleration, length), this.#cruise * factor);
    }
  }

  ticksAlong({ length, factor }: Segment): number {
    const { acceleration, deceleration } = this;
    const entry = this.#speed;
    const exit = Math.min(this.#exitLimits.pop() as number, speedAfter(entry, acceleration, length));
    this.#speed = exit;
    if (length === 0) return 0;
    // The speed at which speeding up from the entry meets slowing down for the exit.
    const meeting = Math.sqrt(
      (2 * length + (entry * entry) / acceleration + (exit * exit) / deceleration) /
        (1 / acceleration + 1 / deceleration),
    );
    const peak = Math.min(meeting, this.#cruise * factor);
    const lost =
      (((peak - entry) * (peak - entry)) / acceleration + ((peak - exit) * (peak - exit)) / deceleration) / 2;
    return ((length + lost) * ticksPer("sec")) / peak;
  }

  halt(): void {
    this.#speed = 0;
  }
}

function speedAfter(speed: number, rate: number, distance: number): number {
  return rate === Infinity ? Infinity : Math.sqrt(speed * speed + 2 * rate * distance);
}

export abstract class Traveller implements Occupant {
  goal: PathNode;
  /** The way that it is about to take or is on, and once that is done the last that it took. */
  way: Way | undefined = undefined;
  /** Whether it is on `way`. */
  isUnderWay = false;
  leftAt = 0;
  dueAt = 0;
  /** The time that `way` takes it, which the difference of those two gives only after rounding. */
  duration = 0;
  #hasTurned = false;
  #isQueueing = false;

  /** `node` is where it stands, or the node that it has just left. */
  constructor(
    readonly task: Actor,
    readonly network: Network,
    public node: PathNode,
  ) {
    this.goal = node;
  }

  protected abstract get subject(): Crossing["traveller"];
  abstract get name(): string;
  abstract movers(): readonly Obstacle[] | undefined;
  /** Evaluates its speeds for the route from `node` to `goal`. */
  protected abstract newPace(): Pace;

  /** Logic to run before it claims the next node, and after it has reached it. */
  protected leaving?(way: Way): Steps<unknown> | undefined;
  protected entering?(way: Way): Steps<unknown> | undefined;
  protected departed?(): void;
  /** It has set off along a way, has reached a node, or has been put at one. */
  protected moved?(): void;
  /** `node` is what it waits for, unless that is a segment. */
  protected blocked?(node: PathNode | undefined): void;
  protected unblocked?(): void;

  /** The first node at which it can stop or turn. */
  get nextStop(): PathNode {
    return this.isUnderWay ? (this.way as Way).end : this.node;
  }

  admitted(): void {
    this.#isQueueing = false;
    wake(this.task);
  }

  /** Changes the goal, from its next stop on. The trip from there is a new one. */
  turnFor(goal: PathNode): void {
    if (goal === this.goal) return;
    this.goal = goal;
    this.#hasTurned = true;
    if (!this.#isQueueing || this.#nextWay() === this.way) return;
    this.task.awaiting?.withdraw?.();
    this.admitted();
  }

  /** Puts it at a node, whatever the limit. It must be at rest. */
  appearAt(node: PathNode): void {
    leavePlace(this.node, this);
    takePlace(node, this);
    this.node = node;
    this.goal = node;
    this.moved?.();
    this.#announce(node, node, 0);
  }

  /** Runs on its actor, until it stands at its goal. */
  *travel(): Steps {
    const { task, network } = this;
    const { sim } = task;
    if (network.ways.length === 0) this.appearAt(this.goal);
    let pace: Pace | undefined;
    for (let way = this.#nextWay(); way !== undefined; way = this.#nextWay()) {
      this.way = way;
      const exitLogic = this.leaving?.(way);
      if (exitLogic !== undefined) yield* exitLogic;
      const isOpen = network.isPassing && way.end.limit === Infinity;
      if (isOpen ? exitLogic !== undefined && this.#nextWay() !== way : !(yield* this.#claim(way))) continue;

      if (pace === undefined || this.#hasTurned) pace = network.isTimed ? undefined : this.newPace();
      else if (isLater(sim.clock, this.dueAt)) pace.halt();
      this.#setOff(way, pace);
      yield;
      task.awaiting = network.isPassing ? undefined : followOn(way.segment, this);
      if (task.awaiting !== undefined) yield;
      this.#reach(way);
      const entryLogic = this.entering?.(way);
      if (entryLogic !== undefined) yield* entryLogic;
    }
  }

  #nextWay(): Way | undefined {
    const { network, node, goal } = this;
    return node === goal ? undefined : network.ways[network.routesTo(goal).next[node.index] as number];
  }

  /** Claims the next node and then the segment. Returns false, with neither, if it has turned meanwhile. */
  *#claim(way: Way): Steps<boolean> {
    const { end, segment } = way;
    if (this.#nextWay() !== way) return false;
    const forNode = claimNode(end, this);
    if (forNode !== undefined) yield* this.#queue(forNode, end);
    if (this.#nextWay() === way) {
      if (forNode !== undefined && !end.occupants.has(this)) return false;
      const forWay = this.network.isPassing ? undefined : claimWay(way, this);
      if (forWay === undefined) return true;
      yield* this.#queue(forWay, undefined);
      if (this.#nextWay() === way && segment.convoy.includes(this)) return true;
      leaveWay(way, this);
    }
    leavePlace(end, this);
    return false;
  }

  *#queue(wait: Wait, node: PathNode | undefined): Steps {
    this.task.awaiting = wait;
    this.#isQueueing = true;
    this.blocked?.(node);
    yield;
    this.unblocked?.();
  }

  #setOff(way: Way, pace: Pace | undefined): void {
    const { task } = this;
    const { sim } = task;
    const { segment } = way;
    const ticks = pace?.ticksAlong(segment) ?? sim.toTicks(segment.time?.(task) ?? 0, segment.site);
    this.#hasTurned = false;
    this.isUnderWay = true;
    sim.schedule(task, ticks);
    this.leftAt = sim.clock;
    this.dueAt = task.time;
    this.duration = ticks;
    this.moved?.();
    leavePlace(way.start, this);
    this.departed?.();
    this.#announce(way.start, way.end, ticks);
  }

  #reach(way: Way): void {
    this.isUnderWay = false;
    this.node = way.end;
    this.moved?.();
    if (!this.network.isPassing) leaveWay(way, this);
  }

  #announce({ name: from }: PathNode, { name: to }: PathNode, duration: number): void {
    const { sim } = this.task;
    sim.onChange?.("cross", { traveller: this.subject, network: this.network.name, from, to, duration });
  }
}
