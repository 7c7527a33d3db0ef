// Draws more dots than there are pixels, so that their density shows.

import type { Scale } from "./scale.js";
import type { Box, Point } from "./scene.js";
import { type Bitmap, channelsOf, createBitmap } from "./scene.js";

export interface Cloud {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly xScale: Scale;
  readonly yScale: Scale;
}

/** Not finite where a value is not. */
export function pointAt({ x, y, xScale, yScale }: Cloud, index: number, area: Box): Point {
  const across = xScale.place(x[index] as number);
  return [area.left + area.width * across, area.top + area.height * (1 - yScale.place(y[index] as number))];
}

export function finitePointAt(cloud: Cloud, index: number, area: Box): Point | undefined {
  const point = pointAt(cloud, index, area);
  return Number.isFinite(point[0] + point[1]) ? point : undefined;
}

export function scatter(cloud: Cloud, width: number, height: number, colour: string): Bitmap {
  const { x, y, xScale, yScale } = cloud;
  // Dots are as wide as the gap between columns of an orbit diagram, within reason.
  const size = Math.max(1.5, Math.min(3, width / runsIn(x)));
  const weights = new Float32Array(width * height);
  for (let index = 0; index < x.length; index++) {
    const left = width * xScale.place(x[index] as number) - size / 2;
    const top = height * (1 - yScale.place(y[index] as number)) - size / 2;
    if (!Number.isFinite(left + top)) continue;
    for (let row = Math.max(0, Math.floor(top)); row < Math.min(height, top + size); row++) {
      const tall = Math.min(row + 1, top + size) - Math.max(row, top);
      for (let column = Math.max(0, Math.floor(left)); column < Math.min(width, left + size); column++) {
        (weights[row * width + column] as number) +=
          tall * (Math.min(column + 1, left + size) - Math.max(column, left));
      }
    }
  }

  // Each dot takes a share of the light that is left. The share is such that a typical pixel is half covered.
  const strength = Math.min(1.5, 0.7 / typicalOf(weights));
  const bitmap = createBitmap(width, height);
  const channels = channelsOf(colour);
  for (let index = 0; index < weights.length; index++) {
    const weight = weights[index] as number;
    if (weight === 0) continue;
    bitmap.data.set(channels, 4 * index);
    // Even one stray dot must be seen.
    bitmap.data[4 * index + 3] = 255 * Math.max(1 - Math.exp(-strength * weight), 0.2 * Math.min(1, weight));
  }
  return bitmap;
}

function runsIn(values: ArrayLike<number>): number {
  let count = 0;
  for (let index = 0; index < values.length; index++) if (values[index] !== values[index - 1]) count++;
  return count;
}

/** The median of a sample of those above 0. */
function typicalOf(weights: Float32Array): number {
  const sample: number[] = [];
  for (let index = 0; index < weights.length; index += 7) if (weights[index]) sample.push(weights[index] as number);
  return Float32Array.from(sample).sort()[sample.length >> 1] ?? 1;
}
