// Paints a scene into pixels, with smooth edges.

import { textOutline, textWidth } from "./font.js";
import type { Box, Colour, Point, Scene, Shape, Text } from "./scene.js";
import { type Bitmap, channelsOf, createBitmap } from "./scene.js";

export function rasterise({ width, height, density, shapes }: Scene): Bitmap {
  const canvas = createBitmap(Math.round(width * density), Math.round(height * density));
  canvas.data.fill(255);
  for (const shape of shapes) paint(canvas, shape, density);
  return canvas;
}

function paint(canvas: Bitmap, shape: Shape, density: number): void {
  const enlarge = (points: readonly Point[]): Point[] => points.map(([x, y]) => [x * density, y * density]);
  switch (shape.kind) {
    case "text":
      fillPolygons(canvas, placeText(shape).map(enlarge), shape.colour);
      return;
    case "lines":
      strokeLines(canvas, shape.lines.map(enlarge), (shape.width * density) / 2, shape.colour);
      return;
    case "boxes": {
      const bitmap = createBitmap(1, 1);
      bitmap.data.set([...channelsOf(shape.colour), 255]);
      for (const box of shape.boxes) stretch(canvas, bitmap, snap(box, density));
      return;
    }
    case "image":
      stretch(canvas, shape.bitmap, snap(shape.box, density));
      return;
  }
}

/** To whole pixels, so that thin boxes are sharp and of one thickness. */
function snap({ left, top, width, height }: Box, density: number): Box {
  const whole = (length: number): number => Math.round(length * density);
  return { left: whole(left), top: whole(top), width: Math.max(1, whole(width)), height: Math.max(1, whole(height)) };
}

function placeText({ text, at: [x, y], size, anchor, isTurned }: Text): Point[][] {
  const shift = { start: 0, middle: 0.5, end: 1 }[anchor] * textWidth(text, size);
  return textOutline(text, size).map((contour) =>
    contour.map(([along, down]) => (isTurned ? [x + down, y - along + shift] : [x + along - shift, y + down])),
  );
}

function stretch(canvas: Bitmap, { width, height, data }: Bitmap, box: Box): void {
  for (let y = Math.max(0, -box.top); y < Math.min(box.height, canvas.height - box.top); y++) {
    const row = Math.floor(((y + 0.5) * height) / box.height) * width;
    for (let x = Math.max(0, -box.left); x < Math.min(box.width, canvas.width - box.left); x++) {
      const from = 4 * (row + Math.floor(((x + 0.5) * width) / box.width));
      blend(
        canvas.data,
        4 * ((box.top + y) * canvas.width + box.left + x),
        data,
        from,
        (data[from + 3] as number) / 255,
      );
    }
  }
}

function blend(target: Uint8ClampedArray, at: number, source: ArrayLike<number>, from: number, share: number): void {
  for (let channel = 0; channel < 3; channel++) {
    const old = target[at + channel] as number;
    target[at + channel] = old + share * ((source[from + channel] as number) - old);
  }
}

/** How much of each pixel a shape covers, over the box around it. */
class Mask {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly coverage: Float32Array;

  constructor(paths: readonly (readonly Point[])[], reach: number) {
    const points = paths.flat();
    const bound = (axis: 0 | 1, pick: (a: number, b: number) => number): number =>
      points.reduce((best, point) => pick(best, point[axis]), points[0]?.[axis] ?? 0);
    this.left = Math.floor(bound(0, Math.min) - reach) - 1;
    this.top = Math.floor(bound(1, Math.min) - reach) - 1;
    this.width = Math.ceil(bound(0, Math.max) + reach) + 2 - this.left;
    this.height = Math.ceil(bound(1, Math.max) + reach) + 2 - this.top;
    this.coverage = new Float32Array(this.width * this.height);
  }

  indexOf(x: number, y: number): number {
    return (y - this.top) * this.width + x - this.left;
  }

  paintOn(canvas: Bitmap, colour: Colour): void {
    const channels = channelsOf(colour);
    for (let y = Math.max(0, this.top); y < Math.min(canvas.height, this.top + this.height); y++) {
      for (let x = Math.max(0, this.left); x < Math.min(canvas.width, this.left + this.width); x++) {
        const share = this.coverage[this.indexOf(x, y)] as number;
        if (share > 0) blend(canvas.data, 4 * (y * canvas.width + x), channels, 0, Math.min(1, share));
      }
    }
  }
}

/** A pixel is covered by its distance from the nearest segment. */
function strokeLines(canvas: Bitmap, lines: readonly (readonly Point[])[], radius: number, colour: Colour): void {
  const mask = new Mask(lines, radius);
  for (const line of lines) {
    for (const [index, [toX, toY]] of line.entries()) {
      const [fromX, fromY] = line[index - 1] ?? [toX, toY];
      const [runX, runY] = [toX - fromX, toY - fromY];
      const squaredLength = runX * runX + runY * runY || 1;
      for (let y = Math.floor(Math.min(fromY, toY) - radius); y <= Math.max(fromY, toY) + radius; y++) {
        for (let x = Math.floor(Math.min(fromX, toX) - radius); x <= Math.max(fromX, toX) + radius; x++) {
          const [offX, offY] = [x + 0.5 - fromX, y + 0.5 - fromY];
          const along = Math.max(0, Math.min(1, (offX * runX + offY * runY) / squaredLength));
          const share = radius + 0.5 - Math.sqrt((offX - along * runX) ** 2 + (offY - along * runY) ** 2);
          const at = mask.indexOf(x, y);
          if (share > (mask.coverage[at] as number)) mask.coverage[at] = share;
        }
      }
    }
  }
  mask.paintOn(canvas, colour);
}

const scansPerPixel = 5;

/** By the non-zero rule, along several scan lines in each row of pixels. */
function fillPolygons(canvas: Bitmap, polygons: readonly (readonly Point[])[], colour: Colour): void {
  const mask = new Mask(polygons, 0);
  const scans = Array.from({ length: mask.height * scansPerPixel }, (): { x: number; turn: number }[] => []);
  const scanAt = (y: number): number => (y - mask.top) * scansPerPixel - 0.5;
  for (const polygon of polygons) {
    for (const [index, [toX, toY]] of polygon.entries()) {
      const [fromX, fromY] = polygon.at(index - 1) as Point;
      const [from, to] = [scanAt(fromY), scanAt(toY)];
      for (let scan = Math.ceil(Math.min(from, to)); scan < Math.max(from, to); scan++) {
        scans[scan]?.push({ x: fromX + ((toX - fromX) * (scan - from)) / (to - from), turn: Math.sign(to - from) });
      }
    }
  }
  for (const [scan, crossings] of scans.entries()) {
    const y = mask.top + Math.floor(scan / scansPerPixel);
    let winding = 0;
    let start = 0;
    for (const { x: end, turn } of crossings.sort((a, b) => a.x - b.x)) {
      for (let x = Math.floor(start); winding !== 0 && x < end; x++) {
        (mask.coverage[mask.indexOf(x, y)] as number) += (Math.min(end, x + 1) - Math.max(start, x)) / scansPerPixel;
      }
      winding += turn;
      start = end;
    }
  }
  mask.paintOn(canvas, colour);
}
