// A model as a picture: what the compiler knows of its shape, and where a layout has put each part. Plain data.

export type Point = readonly [x: number, y: number];

/** In place of a location's index: where entities come from, and where they go. */
export const outside = -1;

export type TrackKind = "conveyor" | "queue";

export interface NetworkSketch {
  readonly name: string;
  readonly nodes: readonly { readonly name: string; readonly position: Point | undefined; readonly serves: number[] }[];
  readonly segments: readonly { readonly from: number; readonly to: number; readonly isOneWay: boolean }[];
}

export interface Sketch {
  readonly locations: readonly {
    readonly name: string;
    readonly position: Point | undefined;
    readonly lane: TrackKind | undefined;
  }[];
  /** Those that the text spells out, but for loops. A run may find more, as through `LOC()`. */
  readonly routes: readonly { readonly from: number; readonly to: number }[];
  readonly networks: readonly NetworkSketch[];
  /** Whether the model has a `start` or a calendar, so that the time of day matters. */
  readonly keepsHours: boolean;
  /** Where the units of each moving resource start. */
  readonly homes: readonly { readonly resource: string; readonly network: string; readonly node: string }[];
}

/** How many entities went one way. */
export interface Flow {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** By its top left corner. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly points: readonly Point[];
  /** Where a number can be written. */
  readonly label: Point;
}

export interface NetworkDrawing {
  readonly name: string;
  readonly title: Point;
  readonly nodes: readonly { readonly name: string; readonly at: Point; readonly note: string }[];
  readonly segments: readonly (Pick<Arrow, "from" | "to" | "points"> & { readonly isOneWay: boolean })[];
}

/** In pixels, from the top left. */
export interface Diagram {
  readonly width: number;
  readonly height: number;
  readonly locations: readonly (Box & { readonly name: string; readonly lane: TrackKind | undefined })[];
  readonly arrows: readonly Arrow[];
  readonly networks: readonly NetworkDrawing[];
}

/** One that runs across the page and, unless it would be the same, one that runs down. */
export type Diagrams = readonly [Diagram, ...Diagram[]];

const longestLabel = 24;

export function labelOf(name: string): string {
  const letters = [...name];
  return letters.length > longestLabel ? `${letters.slice(0, longestLabel - 1).join("")}…` : name;
}

/** SVG path data, which a canvas takes too. */
export function pathThrough(points: readonly Point[]): string {
  const text = ([x, y]: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return `M${points.map(text).join("L")}`;
}

/** The corners of the head of an arrow that ends as these points do. */
export function arrowHead(points: readonly Point[], size: number): Point[] {
  const [x, y] = points.at(-1) as Point;
  const [fromX, fromY] =
    points.findLast((point) => Math.hypot(x - point[0], y - point[1]) >= size) ?? (points[0] as Point);
  const angle = Math.atan2(y - fromY, x - fromX);
  const barb = (turn: number): Point => [x - size * Math.cos(angle + turn), y - size * Math.sin(angle + turn)];
  return [barb(0.42), [x, y], barb(-0.42)];
}

/** The corners of the mark that shows the direction of a one-way path. */
export function oneWayMark(points: readonly Point[]): Point[] {
  return arrowHead([pointAlong(points, 0.45), pointAlong(points, 0.55)], 9);
}

/** The point at a share of the way along a line. */
export function pointAlong(points: readonly Point[], share: number): Point {
  let left = 0;
  for (let index = 1; index < points.length; index++) left += share * stepTo(points, index);
  for (let index = 1; index < points.length; index++) {
    const step = stepTo(points, index);
    if (left < step) return between(points[index - 1] as Point, points[index] as Point, left / step);
    left -= step;
  }
  return points.at(-1) as Point;
}

/** The player asks for thousands in a frame, and `Math.hypot` is slow. */
function stepTo(points: readonly Point[], index: number): number {
  const from = points[index - 1] as Point;
  const to = points[index] as Point;
  return Math.sqrt((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2);
}

export function between([fromX, fromY]: Point, [toX, toY]: Point, share: number): Point {
  return [fromX + share * (toX - fromX), fromY + share * (toY - fromY)];
}

export function centreOf({ x, y, width, height }: Box): Point {
  return [x + width / 2, y + height / 2];
}
