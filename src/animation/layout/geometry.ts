import { type Box, between, centreOf, type Point, pointAlong } from "../../model/drawing.js";

export type Size = Pick<Box, "width" | "height">;

export interface Line {
  readonly points: readonly Point[];
  readonly label: Point;
}

export function boxAround([x, y]: Point, { width, height }: Size): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

export function cornersOf({ x, y, width, height }: Box): Point[] {
  return [
    [x, y],
    [x + width, y + height],
  ];
}

export function contains({ x, y, width, height }: Box, [across, down]: Point): boolean {
  return across >= x && across <= x + width && down >= y && down <= y + height;
}

export function boundsOf(points: readonly Point[]): Box {
  let [left, top] = points[0] ?? [0, 0];
  let [right, bottom] = [left, top];
  for (const [x, y] of points) {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function moved([x, y]: Point, [dx, dy]: Point): Point {
  return [Math.round(10 * (x + dx)) / 10, Math.round(10 * (y + dy)) / 10];
}

export function movedBox<Shape extends Box>(box: Shape, offset: Point): Shape {
  const [x, y] = moved([box.x, box.y], offset);
  return { ...box, x, y };
}

export function movedLine<Shape extends Line>(line: Shape, offset: Point): Shape {
  return { ...line, points: line.points.map((point) => moved(point, offset)), label: moved(line.label, offset) };
}

/** With its corners cut twice, by Chaikin's method. */
export function lineThrough(corners: readonly Point[]): Line {
  const cut = (points: readonly Point[]): Point[] => {
    const inner = points.slice(1, -1).flatMap((corner, index) => {
      return [between(corner, points[index] as Point, 0.25), between(corner, points[index + 2] as Point, 0.25)];
    });
    return [points[0] as Point, ...inner, points.at(-1) as Point];
  };
  const points = cut(cut(corners));
  return { points, label: pointAlong(points, 0.5) };
}

/** From edge to edge. `bend` bows it to its right, which parts it from a line that comes back. */
export function directLine(from: Box, to: Box, bend = 0): Line {
  const [start, end] = [centreOf(from), centreOf(to)];
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const length = Math.hypot(dx, dy);
  if (length === 0) return loopAt(from);
  const [x, y] = between(start, end, 0.5);
  const middle: Point = [x - (bend * dy) / length, y + (bend * dx) / length];
  if (bend === 0) return lineThrough([edgeToward(from, end), edgeToward(to, start)]);
  return lineThrough([edgeToward(from, middle), middle, edgeToward(to, middle)]);
}

function edgeToward(box: Box, target: Point): Point {
  const centre = centreOf(box);
  const [dx, dy] = [Math.abs(target[0] - centre[0]), Math.abs(target[1] - centre[1])];
  return between(centre, target, Math.min(1, box.width / 2 / dx, box.height / 2 / dy));
}

export function loopAt({ x, y, width }: Box): Line {
  const right = x + width;
  const { points } = lineThrough([
    [right - 34, y],
    [right - 34, y - 18],
    [right - 10, y - 18],
    [right - 10, y],
  ]);
  return { points, label: [right - 22, y - 18] };
}
