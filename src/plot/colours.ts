import { interpolateViridis } from "d3-scale-chromatic";
import { extentOf, linearScale, logScale, type Scale } from "./scale.js";
import { type Bitmap, createBitmap, pixelsOf, toPixel } from "./scene.js";

export interface Key {
  readonly label: string;
  readonly colour: string;
}

/** The values that have no place on a scale, in colours that viridis lacks. */
export const oddities = [
  { kind: "nan", label: "NaN", colour: "#c4c4c4" },
  { kind: "above", label: "+Infinity", colour: "#d7263d" },
  { kind: "below", label: "\u2212Infinity", colour: "#f5a3d7" },
] as const;

/** For each kind that occurs, with its count. */
export function oddityKeys(...lists: readonly Float64Array[]): Key[] {
  const counts = oddities.map(() => 0);
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index] as number;
      if (!Number.isFinite(value)) (counts[oddityIndex(value)] as number)++;
    }
  }
  return oddities.flatMap(({ label, colour }, index) =>
    counts[index] ? { label: `${label} (${counts[index].toLocaleString("en-US")})`, colour } : [],
  );
}

/** The place in `oddities` of a value that is not finite. */
export function oddityIndex(value: number): number {
  return value > 0 ? 1 : value < 0 ? 2 : 0;
}

const shades = 256;
const ramp = Uint32Array.from({ length: shades }, (_, shade) => toPixel(interpolateViridis((shade + 0.5) / shades)));
const oddPixels = oddities.map(({ colour }) => toPixel(colour));

/** As an element of `pixelsOf`. */
export function heatPixel(value: number, scale: Scale): number {
  if (!Number.isFinite(value)) return oddPixels[oddityIndex(value)] as number;
  return ramp[Math.max(0, Math.min(shades - 1, Math.floor(shades * scale.place(value))))] as number;
}

/** One pixel wide, with the high end at the top. */
export function colourBar(): Bitmap {
  const bitmap = createBitmap(1, shades);
  pixelsOf(bitmap).set(ramp.toReversed());
  return bitmap;
}

/** Logarithmic where the values are positive and most would get the same few colours, as escape times do. */
export function colourScale(values: Float64Array): Scale {
  const [low, high] = extentOf(values);
  const linear = linearScale([low, high]);
  if (low <= 0 || high / low < 30) return linear;
  const lowEnd = low + (high - low) / 10;
  let balance = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    if (Number.isFinite(value)) balance += value < lowEnd ? 1 : -1;
  }
  return balance > 0 ? logScale([low, high]) : linear;
}
