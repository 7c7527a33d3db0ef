import { crc32, deflateSync } from "node:zlib";
import type { Bitmap } from "./scene.js";

const signature = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const cssPixelsPerMetre = 96 / 0.0254;

/** `density` is the pixels for a CSS pixel, from which a word processor takes the picture's size. */
export function encodePng({ width, height, data }: Bitmap, density = 1): Buffer {
  // Each row starts with a 0, for no filter: flat colours pack well without one.
  const stride = 4 * width;
  const rows = Buffer.alloc((stride + 1) * height);
  for (let row = 0; row < height; row++)
    rows.set(data.subarray(row * stride, (row + 1) * stride), row * (stride + 1) + 1);
  const [bitsPerChannel, withOpacity, inMetres] = [8, 6, 1];
  const resolution = word(Math.round(density * cssPixelsPerMetre));
  return Buffer.concat([
    signature,
    chunk("IHDR", word(width), word(height), Uint8Array.of(bitsPerChannel, withOpacity, 0, 0, 0)),
    chunk("pHYs", resolution, resolution, Uint8Array.of(inMetres)),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND"),
  ]);
}

function chunk(type: string, ...parts: readonly Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([word(body.length - type.length), body, word(crc32(body))]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
