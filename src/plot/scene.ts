// A picture as a list of shapes, which SVG and PNG both paint. Lengths are in CSS pixels, and y grows downwards.
import type { Bitmap } from "./bitmap.js";

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export type Point = readonly [x: number, y: number];

/** `#rrggbb`. */
export type Colour = string;

export interface Text {
  readonly kind: "text";
  readonly text: string;
  /** On the baseline. */
  readonly at: Point;
  readonly size: number;
  readonly colour: Colour;
  readonly anchor: "start" | "middle" | "end";
  /** Reads from the bottom up. */
  readonly isTurned?: boolean;
}

export interface Lines {
  readonly kind: "lines";
  /** Their ends are round, so a line of one point is a disc. */
  readonly lines: readonly (readonly Point[])[];
  readonly width: number;
  readonly colour: Colour;
}

export type Shape =
  | Text
  | Lines
  | { readonly kind: "boxes"; readonly boxes: readonly Box[]; readonly colour: Colour }
  | { readonly kind: "image"; readonly box: Box; readonly bitmap: Bitmap; readonly isSmooth?: boolean };

export interface Scene {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  /** The pixels of a PNG for each unit of length. */
  readonly density: number;
  /** From the back, on white. */
  readonly shapes: readonly Shape[];
}
