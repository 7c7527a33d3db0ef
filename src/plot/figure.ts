// What can be drawn. A command needs only this file until it has something to draw.

export interface Range {
  readonly label: string;
  readonly from: number;
  readonly to: number;
  /** Of evenly spaced values, both ends included. */
  readonly count: number;
}

interface Titled {
  readonly title: string;
}

export interface Curve extends Titled {
  readonly kind: "curve";
  readonly xLabel: string;
  readonly yLabel: string;
  /** The points are joined only if these keep rising, or keep falling. */
  readonly x: Float64Array;
  readonly series: readonly { readonly label: string; readonly y: Float64Array }[];
}

export interface Dots extends Titled {
  readonly kind: "dots";
  readonly xLabel: string;
  readonly yLabel: string;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface HeatMap extends Titled {
  readonly kind: "heat";
  readonly x: Range;
  readonly y: Range;
  readonly valueLabel: string;
  /** `y` changes fastest. */
  readonly values: Float64Array;
}

export type Figure = Curve | Dots | HeatMap;

export type PlotFormat = "svg" | "png";

export const maxPlotValues = 25_000_000;

/** By the extension. */
export function plotFormat(path: string): PlotFormat | undefined {
  return /\.(svg|png)$/i.exec(path)?.[1]?.toLowerCase() as PlotFormat | undefined;
}

/** For values that were computed in parts. */
export function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const part of parts) {
    whole.set(part, start);
    start += part.length;
  }
  return whole;
}
