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
