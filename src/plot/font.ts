// The font of a PNG, by whose measures an SVG is laid out too. scripts/glyph-text.js takes it from Roboto.
import glyphText from "./font.js?glyphs";
import type { Point } from "./scene.js";

/** In thousandths of the font's size. The path has SVG's commands M, L and Q. */
type Glyph = readonly [advance: number, path: string];

const glyphs: Readonly<Record<string, Glyph>> = JSON.parse(glyphText);

function glyphsOf(text: string): Glyph[] {
  return Array.from(text.normalize(), (character) => (glyphs[character] ?? glyphs["?"]) as Glyph);
}

export function textWidth(text: string, size: number): number {
  return (size / 1000) * glyphsOf(text).reduce((width, [advance]) => width + advance, 0);
}

/** Closed polygons, for text that starts at the origin. */
export function textOutline(text: string, size: number): Point[][] {
  const contours: Point[][] = [];
  let pen = 0;
  for (const [advance, path] of glyphsOf(text)) {
    const at = (x: number, y: number): Point => [((pen + x) * size) / 1000, (y * size) / 1000];
    for (const [, command, operands = ""] of path.matchAll(/([MLQ])([^MLQ]+)/g)) {
      const [x = 0, y = 0, endX = 0, endY = 0] = operands.split(" ").map(Number);
      if (command === "M") contours.push([]);
      const contour = contours.at(-1) as Point[];
      contour.push(...(command === "Q" ? flatten(contour.at(-1) as Point, at(x, y), at(endX, endY)) : [at(x, y)]));
    }
    pen += advance;
  }
  return contours;
}

function flatten(start: Point, control: Point, end: Point): Point[] {
  return [0.25, 0.5, 0.75, 1].map((t) => {
    const along = (axis: 0 | 1): number =>
      (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t * t * end[axis];
    return [along(0), along(1)];
  });
}
