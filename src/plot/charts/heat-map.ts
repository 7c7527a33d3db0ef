import { colourScale, heatPixel, oddityKeys } from "../colours.js";
import type { HeatMap, Range } from "../figure.js";
import { extentOf, linearScale, type Scale } from "../scale.js";
import type { Scene } from "../scene.js";
import { type Bitmap, createBitmap, pixelsOf } from "../scene.js";
import { type Axis, framed } from "./frame.js";

const height = 500;
/** On a side. A longer range is sampled. */
const mostCells = 5000;

export function drawHeatMap(figure: HeatMap): Scene {
  const { title, x, y, valueLabel, values } = figure;
  const scale = colourScale(values);
  const bitmap = paintCells(figure, scale);
  // Cells are square where that gives a fair shape, and each gets at least a pixel.
  const width = Math.round(height * Math.max(0.7, Math.min(1.6, x.count / y.count)));
  const density = Math.min(10, Math.max(2, bitmap.width / width, bitmap.height / height));
  const colours = values.some(Number.isFinite) ? { label: valueLabel, scale } : undefined;
  const frame = { title, x: axisOf(x), y: axisOf(y), colours, keys: oddityKeys(values), width, height, density };
  return framed(frame, (box) => [{ kind: "image", box, bitmap }]);
}

/** A value is at the middle of its cell. */
function axisOf({ label, from, to, count }: Range): Axis {
  return { label, scale: linearScale(extentOf([from, to]), { margin: 0.5 / Math.max(1, count - 1) }) };
}

function paintCells({ x, y, values }: HeatMap, scale: Scale): Bitmap {
  const [columns, rows] = [risingSteps(x), risingSteps(y).reverse()];
  const bitmap = createBitmap(columns.length, rows.length);
  const pixels = pixelsOf(bitmap);
  for (const [column, step] of columns.entries()) {
    for (let row = 0; row < rows.length; row++) {
      pixels[row * columns.length + column] = heatPixel(
        values[step * y.count + (rows[row] as number)] as number,
        scale,
      );
    }
  }
  return bitmap;
}

function risingSteps({ from, to, count }: Range): Int32Array {
  const length = Math.min(count, mostCells);
  const steps = Int32Array.from({ length }, (_, index) => ((index + 0.5) * count) / length);
  return from > to ? steps.reverse() : steps;
}
