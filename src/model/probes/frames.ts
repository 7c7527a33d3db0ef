// Follows a probed replication: which statement each actor is at, through which calls, and with which locals.
import type { Target } from "../lower/probes.js";
import type { ModelArray } from "../runtime/features/data/data.js";
import { type FrameProbe, Probing } from "../runtime/features/probes/probes.js";
import { type Actor, Note } from "../runtime/plant/actor.js";
import type { Entity } from "../runtime/plant/entity.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import { type Chart, type ChartedLogic, chartIn, type Point } from "./chart.js";

export interface Observer {
  /** The statement of the frame is about to run. */
  onStatement(frame: Frame): void;
  /** The value is about to be stored. */
  onAssignment(frame: Frame, target: Target, value: number | string): void;
}

/** An actor from its beginning to its end. The runtime then uses it again, but drops its notes. */
export interface Life {
  /** From 1, in the order in which they first ran logic. */
  readonly serial: number;
  /** The innermost that is in progress. */
  frame: Frame | undefined;
  /** The latest that no other has called. */
  root: Frame | undefined;
}

const lives = new Note<Life>();

export function lifeOf(task: Actor): Life | undefined {
  return lives.of(task);
}

/** One run of a logic section or a subroutine, or one step of a routing. */
export class Frame implements FrameProbe {
  /** The statement that is running. Nobody sees a frame before it has one. */
  point!: Point;
  /** Its position in the run. */
  position = 0;
  /** That of the statement before it: in this frame, or else in the caller, or else in the same entity's earlier logic. */
  earlier = 0;
  /** How many statements it has reached. */
  count = 0;
  /** Of the assignment in progress. */
  offset = 0;
  array: ModelArray | undefined = undefined;
  /** How many callers it has. */
  readonly depth: number;

  /** `locals` has gaps where they are still 0. */
  constructor(
    private readonly tracker: Tracker,
    readonly task: Actor,
    readonly life: Life,
    readonly logic: ChartedLogic,
    readonly caller: Frame | undefined,
    readonly locals: (number | undefined)[],
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
  }

  reach(point: number): void {
    const { tracker, life } = this;
    this.point = tracker.chart.points[point] as Point;
    this.earlier = this.count++ > 0 ? this.position : (this.caller?.position ?? tracker.succeed(this));
    this.position = ++tracker.position;
    life.frame = this;
    tracker.observer.onStatement(this);
  }

  locate(offset: number, array: ModelArray | undefined): void {
    this.offset = offset;
    this.array = array;
  }

  assign(number: number, value: number | string): void {
    const target = this.point.targets[number] as Target;
    if (target.local !== undefined) this.locals[target.local] = value as number;
    this.life.frame = this;
    this.tracker.observer.onAssignment(this, target, value);
  }

  leave(): void {
    this.life.frame = this.caller;
  }

  /** This one and its callers, innermost first. */
  get stack(): Frame[] {
    const frames: Frame[] = [];
    for (let frame: Frame | undefined = this; frame; frame = frame.caller) frames.push(frame);
    return frames;
  }
}

export class Tracker {
  readonly chart: Chart;
  /** How many statements have been reached. A run repeats exactly, so this number names a moment of it. */
  position = 0;
  #lifeCount = 0;
  /** An entity changes actors at ROUTE, and its object is used again after its exit. */
  readonly #roots = new WeakMap<Entity, { readonly id: number; readonly frame: Frame }>();

  /** The model of `sim` must have been compiled with probes. */
  constructor(
    readonly sim: Simulation,
    readonly observer: Observer,
  ) {
    this.chart = chartIn(sim.definition);
    sim.part(Probing).enter = (task, number, args) => {
      const life = lives.of(task) ?? this.#beginLife(task);
      const logic = this.chart.logics[number] as ChartedLogic;
      return new Frame(this, task, life, logic, logic.interrupts ? life.frame : undefined, args);
    };
  }

  /** Notes a frame that has no caller, and returns the last position of the one before it, or else 0. */
  succeed(frame: Frame): number {
    const { life } = frame;
    const { entity } = frame.task;
    const known = entity && this.#roots.get(entity);
    const earlier = life.root ?? (known?.id === entity?.id ? known?.frame : undefined);
    life.root = frame;
    if (entity) this.#roots.set(entity, { id: entity.id, frame });
    return earlier?.position ?? 0;
  }

  #beginLife(task: Actor): Life {
    const life = { serial: ++this.#lifeCount, frame: undefined, root: undefined };
    lives.set(task, life);
    return life;
  }
}

/** Those of the cell at an offset, from 1. */
export function subscriptsOf({ sizes, strides }: ModelArray, offset: number): number[] {
  return strides.map((stride, dimension) => (Math.floor(offset / stride) % (sizes[dimension] as number)) + 1);
}
