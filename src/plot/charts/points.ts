// Charts of y against x: as lines, or as dots.

import { oddities, oddityIndex, oddityKeys } from "../colours.js";
import type { Curve, Dots } from "../figure.js";
import { extentOf, linearScale } from "../scale.js";
import { type Cloud, finitePointAt, scatter } from "../scatter.js";
import type { Box, Colour, Point, Scene, Shape } from "../scene.js";
import { framed } from "./frame.js";

const size = { width: 640, height: 400, density: 2 } as const;

/** Told apart also with the common kinds of colour blindness, and from the colours of NaN and the infinities. */
const palette = ["#1a5bc4", "#e08a00", "#00896c", "#9b4dca", "#56b4e9", "#6b4a2b", "#1b1e28", "#9aa800"];

/** Up to this many points, a curve shows each one. */
const mostMarkers = 60;
/** Beyond this many, dots are an image even in an SVG, which would otherwise be too large to open. */
const mostDiscs = 4000;

export function drawCurve(figure: Curve): Scene {
  return drawSeries(figure, isMonotonic(figure.x) ? drawLine : drawCloud);
}

export function drawDots({ y, ...figure }: Dots): Scene {
  return drawSeries({ ...figure, series: [{ label: figure.yLabel, y }] }, drawCloud);
}

function drawSeries(
  { title, xLabel, yLabel, x, series }: Omit<Curve, "kind">,
  draw: (cloud: Cloud, area: Box, colour: Colour) => Shape[],
): Scene {
  const lists = series.map(({ y }) => y);
  const xScale = linearScale(extentOf(x), { margin: 0.015, isWhole: x.every(Number.isInteger) });
  const yScale = linearScale(extentOf(...lists), { margin: 0.04 });
  const colourOf = (index: number): Colour => palette[index % palette.length] as Colour;
  const names = series.length > 1 ? series.map(({ label }, index) => ({ label, colour: colourOf(index) })) : [];
  const axes = { x: { label: xLabel, scale: xScale }, y: { label: yLabel, scale: yScale } };
  const clouds = lists.map((y) => ({ x, y, xScale, yScale }));
  return framed({ title, ...axes, keys: [...names, ...oddityKeys(...lists)], ...size }, (area) => [
    ...clouds.flatMap((cloud) => markOddities(cloud, area)),
    ...clouds.flatMap((cloud, index) => draw(cloud, area, colourOf(index))),
  ]);
}

function isMonotonic(values: Float64Array): boolean {
  const direction = Math.sign((values.at(-1) ?? 0) - (values[0] ?? 0));
  return values.every((value, index) => index === 0 || Math.sign(value - (values[index - 1] as number)) === direction);
}

function drawCloud(cloud: Cloud, area: Box, colour: Colour): Shape[] {
  const { length } = cloud.x;
  if (length > mostDiscs) {
    const bitmap = scatter(cloud, area.width * size.density, area.height * size.density, colour);
    return [{ kind: "image", box: area, bitmap, isSmooth: true }];
  }
  const points = Array.from(cloud.x, (_, index) => finitePointAt(cloud, index, area));
  const width = length <= mostMarkers ? 5.5 : length <= 600 ? 3.5 : 2;
  return [{ kind: "lines", lines: points.flatMap((point) => (point ? [[point]] : [])), width, colour }];
}

function drawLine(cloud: Cloud, area: Box, colour: Colour): Shape[] {
  const lines = traceLines(cloud, area, size.density);
  const isSparse = cloud.x.length <= mostMarkers;
  const lone: Shape = { kind: "lines", lines: lines.filter(({ length }) => length === 1), width: 3, colour };
  return [{ kind: "lines", lines, width: 1.5, colour }, ...(isSparse ? drawCloud(cloud, area, colour) : [lone])];
}

/** Strips along the edges: Infinity at the top, -Infinity at the bottom, and NaN just above that. */
function markOddities({ x, y, xScale }: Cloud, area: Box): Shape[] {
  const bottom = area.top + area.height;
  const tops = { nan: bottom - 13, above: area.top, below: bottom - 6 };
  const columns = oddities.map(() => new Set<number>());
  for (let index = 0; index < y.length; index++) {
    const value = y[index] as number;
    if (Number.isFinite(value) || !Number.isFinite(x[index])) continue;
    const left = Math.round(area.left + area.width * xScale.place(x[index] as number) - 2);
    columns[oddityIndex(value)]?.add(left);
  }
  return oddities.flatMap(({ kind, colour }, index): Shape[] => {
    const boxes = Array.from(columns[index] ?? [], (left) => ({ left, top: tops[kind], width: 4, height: 6 }));
    return boxes.length > 0 ? [{ kind: "boxes", boxes, colour }] : [];
  });
}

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

/** Thins a curve, whose x keeps rising or keeps falling, to the points that can be told apart. A line breaks where a value is not finite. */
function traceLines(cloud: Cloud, area: Box, density: number): Point[][] {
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
