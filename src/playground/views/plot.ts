import { extentOf, linearScale, type Scale } from "../../plot/scale.js";
import { type Cloud, pointAt } from "../../plot/scatter.js";
import { countOf, formatNumber } from "../../source/wording.js";
import { byId, markStale } from "../dom.js";
import { Chart } from "./pictures/chart.js";
import { paintDots, paintLine } from "./pictures/dots.js";

export interface Series {
  readonly xName: string;
  readonly yName: string;
  readonly x: ArrayLike<number>;
  /** May be shorter than `x`, while it is being computed. */
  readonly y: readonly number[];
  /** Steps are whole numbers, and are joined by lines. Samples are dots, since a sweep may be chaotic. */
  readonly kind: "steps" | "samples";
  readonly scale: "linear" | "log";
  /** Replaces the count of the values that cannot be drawn. */
  readonly note?: string | undefined;
}

/** A small chart whose caption reads out the point under the pointer. */
export class Plot {
  readonly #frame: HTMLElement;
  readonly #chart: Chart;
  #drawn: { readonly series: Series; readonly cloud: Cloud } | undefined;

  constructor(id: string) {
    this.#frame = byId(id);
    this.#chart = new Chart(this.#frame, [], () => {});
    this.#chart.showFields(false);
    this.#chart.surface.onpointermove = (event) => this.#draw(this.#indexNear(event));
    this.#chart.surface.onpointerleave = () => this.#draw();
  }

  show(series: Series): void {
    const { x, y, kind, scale } = series;
    const heights = Array.from(x, (_, index) => (scale === "log" ? Math.log10 : Number)(y[index] ?? Number.NaN));
    if (!heights.some(Number.isFinite)) {
      this.clear("Nothing to draw");
      this.#chart.surface.ariaLabel = describe(series);
      this.#chart.caption(noteOf(series));
      return;
    }
    const xScale = linearScale(extentOf(x), { margin: 0.02, isWhole: kind === "steps" });
    const yScale = scale === "log" ? powersOfTen(heights) : linearScale(extentOf(heights), { margin: 0.06 });
    this.#drawn = { series, cloud: { x, y: heights, xScale, yScale } };
    markStale(this.#frame, false);
    this.#draw();
  }

  /** Shows a message in place of the chart. */
  clear(message = ""): void {
    this.#drawn = undefined;
    this.#chart.clear(message);
    markStale(this.#frame, false);
  }

  expire(): void {
    markStale(this.#frame, true);
  }

  #indexNear(event: MouseEvent): number | undefined {
    if (!this.#drawn) return undefined;
    const { series, cloud } = this.#drawn;
    const [across] = this.#chart.placeOf(event);
    const distance = (index: number): number => Math.abs(cloud.xScale.place(cloud.x[index] as number) - across);
    return series.y.reduce((best, _, index) => (distance(index) < distance(best) ? index : best), 0);
  }

  #draw(marked?: number): void {
    if (!this.#drawn) return;
    const { series, cloud } = this.#drawn;
    this.#chart.caption(marked === undefined ? noteOf(series) : describePoint(series, marked));
    this.#chart.show({
      x: { label: "", scale: cloud.xScale },
      y: { label: "", scale: cloud.yScale },
      description: describe(series),
      paint(context, area, ink) {
        if (series.kind === "steps") paintLine(context, area, ink, cloud);
        paintDots(context, area, ink, cloud);
        if (marked === undefined) return;
        const [x, y] = pointAt(cloud, marked, area);
        context.fillStyle = ink;
        context.fillRect(x - 0.25, area.top, 0.5, area.height);
        context.beginPath();
        context.arc(x, y, 4.5, 0, 2 * Math.PI);
        context.fill();
      },
    });
  }
}

/** An axis for `logarithms`, which ends at whole powers of ten. These may lie beyond the range of doubles. */
function powersOfTen(logarithms: readonly number[]): Scale {
  const [low, high] = extentOf(logarithms);
  const scale = linearScale([Math.floor(low - 0.1), Math.ceil(high + 0.1)], { isWhole: true });
  const ticks: Scale["ticks"] = (count) =>
    scale.ticks(count).map(({ place }) => {
      const power = Math.round(scale.low + place * (scale.high - scale.low));
      return { place, label: Math.abs(power) <= 3 ? String(Number(`1e${power}`)) : `1e${power}` };
    });
  return { ...scale, ticks };
}

function describePoint({ xName, yName, x, y }: Series, index: number): string {
  return `${xName} ${formatNumber(x[index] ?? Number.NaN)}: ${yName} ${formatNumber(y[index] ?? Number.NaN)}`;
}

function describe(series: Series): string {
  const { xName, yName, y } = series;
  const ends = y.length > 0 ? ` From ${describePoint(series, 0)}, to ${describePoint(series, y.length - 1)}.` : "";
  return `A plot of ${yName} by ${xName}, with ${countOf(y.length, "point")}.${ends}`;
}

function noteOf({ y, scale, note }: Series): string {
  const counts = {
    zero: scale === "log" ? y.filter((value) => value === 0).length : 0,
    infinite: y.filter((value) => Math.abs(value) === Infinity).length,
    NaN: y.filter(Number.isNaN).length,
  };
  const parts = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? [`${count} ${what}`] : []));
  return note ?? (parts.length > 0 ? `Not drawn: ${parts.join(", ")}.` : "");
}
