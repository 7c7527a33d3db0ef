// Thins a curve to the points that can be told apart.
import { type Cloud, finitePointAt } from "../scatter.js";
import type { Box, Point } from "../scene.js";

/** Of the points in one column of pixels, the four that look the same as all of them. */
interface Column {
  readonly pixel: number;
  /** Whether the line goes on from the column before. */
  readonly isJoined: boolean;
  readonly first: Point;
  top: Point;
  bottom: Point;
  last: Point;
}

/** For an x that keeps rising, or keeps falling. A line breaks where a value is not finite. */
export function traceLines(cloud: Cloud, area: Box, density: number): Point[][] {
  const lines: Point[][] = [];
  for (const { isJoined, first, top, bottom, last } of columnsOf(cloud, area, density)) {
    const reach = ([x]: Point): number => Math.abs(x - first[0]);
    const extremes = reach(top) <= reach(bottom) ? [top, bottom] : [bottom, top];
    if (!isJoined) lines.push([]);
    lines.at(-1)?.push(...new Set([first, ...extremes, last]));
  }
  return lines;
}

function columnsOf(cloud: Cloud, area: Box, density: number): Column[] {
  const columns: Column[] = [];
  let column: Column | undefined;
  let isJoined = false;
  for (let index = 0; index < cloud.x.length; index++) {
    const point = finitePointAt(cloud, index, area);
    if (point) {
      const pixel = Math.floor(point[0] * density);
      if (column?.pixel !== pixel) {
        column = { pixel, isJoined, first: point, top: point, bottom: point, last: point };
        columns.push(column);
      }
      if (point[1] < column.top[1]) column.top = point;
      if (point[1] > column.bottom[1]) column.bottom = point;
      column.last = point;
    }
    isJoined = point !== undefined;
  }
  return columns;
}
