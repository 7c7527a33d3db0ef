// What a model calls when it has been compiled with probes, for a trace or a debugger. No other model names any of it.
import type { Actor } from "../../plant/actor.js";
import type { Simulation } from "../../plant/simulation.js";
import type { ModelArray } from "../data/data.js";

/** Hears of one run of a logic section or a subroutine. Logic and statements are numbered by the compiler. */
export interface FrameProbe {
  /** A statement is about to run. */
  reach(point: number): void;
  /** The next value goes to this offset of an array, or without one to the variable of this number. */
  locate(offset: number, array: ModelArray | undefined): void;
  /** `target` counts among those of the statement. */
  assign(target: number, value: number | string): void;
  leave(): void;
}

/** There is none while the model is built, nor in a replication that nobody looks at. */
type Frame = FrameProbe | undefined;

export class Probing {
  enter: ((task: Actor, logic: number, args: number[]) => FrameProbe) | undefined = undefined;
  /** The runtime's object for each element that an expression can name. */
  elements: readonly unknown[] = [];
}

export function exposeElements(sim: Simulation, elements: readonly unknown[]): void {
  sim.part(Probing).elements = elements;
}

export function probeEntry(task: Actor, logic: number, args: number[]): Frame {
  return task.sim.part(Probing).enter?.(task, logic, args);
}

/** It gives 1, so that it can come before the test of a loop. */
export function probeStatement(frame: Frame, point: number): number {
  frame?.reach(point);
  return 1;
}

export function probeOffset(frame: Frame, offset: number, array?: ModelArray): number {
  frame?.locate(offset, array);
  return offset;
}

export function probeValue(frame: Frame, target: number, value: number | string): number | string {
  frame?.assign(target, value);
  return value;
}

export function probeExit(frame: Frame, result?: number): number | undefined {
  frame?.leave();
  return result;
}
