import uPlot from "uplot";
import { countOf, formatNumber } from "../../source/wording.js";
import { byId, element, markStale, prose } from "../dom.js";
import { type Axis, fitAxis, fitPowers, tickLabel } from "./axis.js";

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

const wholeIncrements = [1, 10, 100, 1000, 10_000].flatMap((power) => [power, 2 * power, 5 * power]);

/** A chart with a caption, which reads out the point under the pointer. */
export class Plot {
  readonly #frame: HTMLElement;
  readonly #area = element("div", { className: "plot-area", role: "img" });
  readonly #caption = element("p", { className: "plot-caption" });
  #series: Series | undefined;
  #chart: uPlot | undefined;

  constructor(id: string) {
    this.#frame = byId(id);
    this.#frame.append(this.#area, this.#caption);
    new ResizeObserver(() => this.#draw()).observe(this.#area);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
  }

  show(series: Series): void {
    this.#series = series;
    this.#area.ariaLabel = describe(series);
    this.#caption.replaceChildren(...prose(noteOf(series)));
    this.#area.dataset.message = series.y.some((y) => Number.isFinite(height(y, series))) ? "" : "Nothing to draw";
    markStale(this.#frame, false);
    this.#draw();
  }

  /** Shows a message in place of the chart. */
  clear(message = ""): void {
    this.#series = undefined;
    this.#area.ariaLabel = message || "An empty plot";
    this.#area.dataset.message = message.replaceAll("`", "");
    this.#caption.replaceChildren();
    markStale(this.#frame, false);
    this.#draw();
  }

  expire(): void {
    markStale(this.#frame, true);
  }

  #draw(): void {
    this.#chart?.destroy();
    this.#chart = undefined;
    const series = this.#series;
    if (!series || this.#area.dataset.message || this.#area.clientWidth === 0) return;
    const x = fitAxis(series.x, 0.01);
    const heights = Array.from(series.x, (_, index) => height(series.y[index] ?? Number.NaN, series));
    const y = series.scale === "log" ? fitPowers(heights) : fitAxis(heights, 0.06);
    const readOut = ({ cursor: { idx: index } }: uPlot): void => {
      const isOnPoint = typeof index === "number" && index < series.y.length;
      this.#caption.replaceChildren(...prose(isOnPoint ? describePoint(series, index) : noteOf(series)));
    };
    const options = { ...chartOptions(series, x, y, this.#area), hooks: { setCursor: [readOut] } };
    this.#chart = new uPlot(options, [x.values as number[], y.values], this.#area);
  }
}

function height(value: number, { scale }: Series): number {
  return scale === "log" ? Math.log10(value) : value;
}

function chartOptions({ kind, scale }: Series, x: Axis, y: Axis, area: HTMLElement): uPlot.Options {
  // The style sheet gives the area these colours for the canvas to use.
  const { color, accentColor: ink, borderColor, fontFamily } = getComputedStyle(area);
  const axis = {
    stroke: color,
    font: `11px ${fontFamily}`,
    grid: { stroke: borderColor, width: 1 },
    ticks: { show: false },
  };
  const isLog = scale === "log";
  const labels = (unit: number) => (_: uPlot, ticks: number[]) => ticks.map((tick) => tickLabel(tick * unit));
  const powers = (_: uPlot, ticks: number[]) =>
    ticks.map((tick) => (Math.abs(tick) <= 3 ? tickLabel(10 ** tick) : `1e${tick}`));
  return {
    width: area.clientWidth,
    height: area.clientHeight,
    pxAlign: false,
    padding: [10, 16, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { size: 8 } },
    scales: { x: { time: false, range: x.range }, y: { range: y.range } },
    axes: [
      {
        ...axis,
        size: 24,
        space: kind === "steps" ? 44 : 72,
        values: labels(x.unit),
        ...(kind === "steps" && { incrs: wholeIncrements }),
      },
      {
        ...axis,
        size: (_, texts) => 14 + 6.8 * Math.max(3, ...(texts ?? []).map(({ length }) => length)),
        ...(isLog ? { values: powers, incrs: wholeIncrements } : { values: labels(y.unit) }),
      },
    ],
    series: [
      {},
      {
        stroke: ink,
        width: 1.75,
        ...(kind === "samples" && { paths: () => null }),
        points: { show: true, width: 0, fill: ink, size: dotSize(y.values.filter((value) => value !== null).length) },
      },
    ],
  };
}

function dotSize(count: number): number {
  return count <= 30 ? 5.5 : count <= 100 ? 4 : count <= 1000 ? 2.75 : 1.5;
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
