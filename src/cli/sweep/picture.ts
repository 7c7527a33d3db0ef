// Collects the values of a sweep, and makes the figure that suits them.
import { type Figure, joined } from "../../plot/figure.js";
import { usageError } from "../failure.js";
import { checkPlotSize, plotTitle } from "../plot-file.js";
import { sizeOf } from "./grid.js";
import { gridOf, type Input, type SweepAnswer, type SweepBrief, varies } from "./protocol.js";

export class Picture {
  readonly collects: SweepBrief["collects"];
  readonly #title: string;
  readonly #axes: readonly Input[];
  readonly #isOrbit: boolean;
  readonly #xs: Float64Array[] = [];
  readonly #ys: Float64Array[] = [];
  #count = 0;

  constructor(name: string, inputs: readonly Input[], last: number | undefined) {
    this.#axes = inputs.filter(varies);
    this.#isOrbit = last !== undefined;
    const grid = gridOf(inputs);
    const isHeatMap = grid.length === 2 && last === undefined;
    if (this.#axes.length !== 1 && !isHeatMap) {
      const needed = last === undefined ? "one or two ranges" : "one range with --last";
      throw usageError(`--plot needs ${needed}, or one column of --input, but there are ${this.#axes.length}`);
    }
    checkPlotSize(sizeOf(grid) * (last ?? 1));
    this.collects = isHeatMap ? "values" : "points";
    const [stop, ...args] = inputs;
    const shared = args.flatMap((input) => (input.kind === "number" ? [[input.name, input.value] as const] : []));
    this.#title = plotTitle(name, stop?.kind === "number" ? stop.value : undefined, shared);
  }

  add({ x, y }: SweepAnswer): void {
    if (x) this.#xs.push(x);
    if (y) this.#ys.push(y);
    this.#count += y?.length ?? 0;
    checkPlotSize(this.#count);
  }

  get figure(): Figure {
    const title = this.#title;
    const [across, up] = this.#axes as [Input, Input?];
    const y = joined(this.#ys);
    if (across.kind === "range" && up?.kind === "range") {
      const axes = { x: { label: across.name, ...across.range }, y: { label: up.name, ...up.range } };
      return { kind: "heat", title, ...axes, valueLabel: "result", values: y };
    }
    const x = joined(this.#xs);
    const labels = { title, xLabel: across.name, yLabel: this.#isOrbit ? "state" : "result" };
    if (this.#isOrbit) return { kind: "dots", ...labels, x, y };
    return { kind: "curve", ...labels, x, series: [{ label: "result", y }] };
  }
}
