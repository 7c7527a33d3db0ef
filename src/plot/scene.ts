// A picture as a list of shapes, which SVG and PNG both paint. Lengths are in CSS pixels, and y grows downwards.

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export type Point = readonly [x: number, y: number];

/** `#rrggbb`. */
export type Colour = string;

export interface Text {
  readonly kind: "text";
  readonly text: string;
  /** On the baseline. */
  readonly at: Point;
  readonly size: number;
  readonly colour: Colour;
  readonly anchor: "start" | "middle" | "end";
  /** Reads from the bottom up. */
  readonly isTurned?: boolean;
}

export interface Lines {
  readonly kind: "lines";
  /** Their ends are round, so a line of one point is a disc. */
  readonly lines: readonly (readonly Point[])[];
  readonly width: number;
  readonly colour: Colour;
}

export type Shape =
  | Text
  | Lines
  | { readonly kind: "boxes"; readonly boxes: readonly Box[]; readonly colour: Colour }
  | { readonly kind: "image"; readonly box: Box; readonly bitmap: Bitmap; readonly isSmooth?: boolean };

export interface Scene {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  /** The pixels of a PNG for each unit of length. */
  readonly density: number;
  /** From the back, on white. */
  readonly shapes: readonly Shape[];
}

/** Rows from the top, with four bytes for a pixel as in a canvas: red, green, blue and opacity. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** Transparent. */
export function createBitmap(width: number, height: number): Bitmap {
  return { width, height, data: new Uint8ClampedArray(4 * width * height) };
}

/** The same memory, with an element for each pixel. */
export function pixelsOf({ data }: Bitmap): Uint32Array {
  return new Uint32Array(data.buffer);
}

export function channelsOf(colour: string): [red: number, green: number, blue: number] {
  const value = Number.parseInt(colour.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

/** An opaque `#rrggbb` as an element of `pixelsOf`, in this machine's order of bytes. */
export function toPixel(colour: string): number {
  return new Uint32Array(Uint8Array.of(...channelsOf(colour), 255).buffer)[0] as number;
}
