// The grids of a heat map that have come so far. Finer ones cover coarser ones, so the picture sharpens as it fills in.

import { colourScale, heatPixel } from "../../../plot/colours.js";
import type { Scale } from "../../../plot/scale.js";
import type { Box } from "../../../plot/scene.js";
import { type Bitmap, createBitmap, pixelsOf } from "../../../plot/scene.js";
import type { Grid, HeatBand } from "../../protocol.js";
import { toCanvas } from "./chart.js";

class Layer {
  readonly grid: Grid;
  readonly #values: Float64Array;
  readonly #bitmap: Bitmap;
  #canvas: HTMLCanvasElement | undefined;
  #scale: Scale | undefined;
  #filled = 0;
  #coloured = 0;

  constructor(grid: Grid) {
    this.grid = grid;
    this.#values = new Float64Array(grid.columns * grid.rows);
    this.#bitmap = createBitmap(grid.columns, grid.rows);
  }

  get known(): Float64Array {
    return this.#values.subarray(0, this.#filled);
  }

  get share(): number {
    return this.#filled / this.#values.length;
  }

  get cellWidth(): number {
    return (this.grid.x[1] - this.grid.x[0]) / this.grid.columns;
  }

  add(values: Float64Array): void {
    this.#values.set(values, this.#filled);
    this.#filled += values.length;
  }

  valueAt(x: number, y: number): number | undefined {
    const { columns, rows, x: across, y: up } = this.grid;
    const column = Math.floor((columns * (x - across[0])) / (across[1] - across[0]));
    const row = Math.floor((rows * (up[1] - y)) / (up[1] - up[0]));
    return column >= 0 && column < columns ? this.known[row * columns + column] : undefined;
  }

  image(scale: Scale): HTMLCanvasElement {
    if (scale !== this.#scale) [this.#scale, this.#coloured] = [scale, 0];
    if (this.#canvas && this.#coloured === this.#filled) return this.#canvas;
    const pixels = pixelsOf(this.#bitmap);
    for (let cell = this.#coloured; cell < this.#filled; cell++)
      pixels[cell] = heatPixel(this.#values[cell] as number, scale);
    this.#coloured = this.#filled;
    this.#canvas = toCanvas(this.#bitmap);
    return this.#canvas;
  }
}

export class HeatLayers {
  /** Undefined while no value is finite. */
  scale: Scale | undefined;
  /** In the order in which they came. */
  #layers: Layer[] = [];
  /** The last picture of another view, which stands in while this one is computed. */
  #backdrop: Layer | undefined;

  get latest(): Pick<Layer, "known" | "share"> | undefined {
    return this.#layers.at(-1);
  }

  /** Keeps what is there as a backdrop only if the values mean the same. */
  restart(change: "view" | "values"): void {
    const finest = this.#layers.findLast(({ share }) => share === 1);
    const isBetter =
      finest && (!this.#backdrop || finest.cellWidth < this.#backdrop.cellWidth || this.#layers.length > 2);
    this.#backdrop = change === "values" ? undefined : isBetter ? finest : this.#backdrop;
    this.#layers = [];
  }

  add({ grid, start, values, isFinest }: HeatBand): void {
    if (start === 0) this.#layers.push(new Layer(grid));
    const layer = this.#layers.at(-1) as Layer;
    layer.add(values);
    // A grid that is half done is no fair sample, so the one before it sets the colours.
    if (layer.share === 1 || this.#layers.length === 1) {
      this.scale = layer.known.some(Number.isFinite) ? colourScale(layer.known) : undefined;
    }
    if (layer.share === 1 && isFinest) this.#backdrop = undefined;
  }

  valueAt(x: number, y: number): number | undefined {
    return this.#layers.reduce<number | undefined>((found, layer) => layer.valueAt(x, y) ?? found, undefined);
  }

  paint(context: CanvasRenderingContext2D, area: Box, xScale: Scale, yScale: Scale): void {
    context.imageSmoothingEnabled = false;
    const layers = [...(this.#backdrop ? [this.#backdrop] : []), ...this.#layers];
    for (const layer of layers.sort((a, b) => b.cellWidth - a.cellWidth)) {
      const [left = 0, right = 0] = layer.grid.x.map((x) => area.left + area.width * xScale.place(x));
      const [bottom = 0, top = 0] = layer.grid.y.map((y) => area.top + area.height * (1 - yScale.place(y)));
      context.drawImage(layer.image(this.scale ?? xScale), left, top, right - left, bottom - top);
    }
  }
}
