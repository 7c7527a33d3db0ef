// All that surrounds the data: the title, the axes, the colour bar and the legend.
import { colourBar, type Key } from "../colours.js";
import { textWidth } from "../font.js";
import type { Scale, Tick } from "../scale.js";
import type { Box, Point, Scene, Shape, Text } from "../scene.js";

export interface Axis {
  readonly label: string;
  readonly scale: Scale;
}

export interface Frame {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly colours?: Axis | undefined;
  readonly keys: readonly Key[];
  /** Of the area inside the axes. */
  readonly width: number;
  readonly height: number;
  readonly density: number;
}

const ink = "#1b1e28";
const faint = "#4a5060";
const gridColour = "#e6e8ed";
const sizes = { title: 16, label: 14, tick: 12 } as const;
const edge = 14;
const tickLength = 5;
const keyHeight = 20;
/** A viewer may show an SVG in a wider font. */
const slack = 1.08;

export function framed(frame: Frame, drawData: (area: Box) => Shape[]): Scene {
  const { title, x, y, colours, width, height, density } = frame;
  const xTicks = spreadTicks(x.scale, width);
  const yTicks = y.scale.ticks(height / 36);
  const area = { left: edge + sizes.label + 10 + labelsWidth(yTicks) + tickLength + 4, top: edge + 30, width, height };
  const [right, bottom, middle] = [area.left + width, area.top + height, area.left + width / 2];
  const across = (place: number): number => area.left + place * width;
  const up = (place: number): number => bottom - place * height;
  const bar = colours && drawColourBar(colours, { ...area, left: right + 18, width: 16 });
  const legend = drawLegend(frame.keys, area.left, bottom + 66, width);

  const grid = [
    ...xTicks.map(({ place }) => ({ left: across(place) - 0.5, top: area.top, width: 1, height })),
    ...yTicks.map(({ place }) => ({ left: area.left, top: up(place) - 0.5, width, height: 1 })),
  ];
  const marks = [
    ...xTicks.map(({ place }) => ({ left: across(place) - 0.5, top: bottom, width: 1, height: tickLength })),
    ...yTicks.map(({ place }) => ({
      left: area.left - tickLength,
      top: up(place) - 0.5,
      width: tickLength,
      height: 1,
    })),
  ];
  const shapes: Shape[] = [
    { kind: "boxes", boxes: colours ? [] : grid, colour: gridColour },
    ...drawData(area),
    { kind: "boxes", boxes: [...border(area), ...marks], colour: faint },
    ...xTicks.map(({ place, label }) => tickText(label, [across(place), bottom + tickLength + 14], "middle")),
    ...yTicks.map(({ place, label }) => tickText(label, [area.left - tickLength - 4, up(place) + 4], "end")),
    heading(title, [middle, edge + 15], sizes.title, width + 80),
    heading(x.label, [middle, bottom + 42], sizes.label, width),
    { ...heading(y.label, [edge + 12, up(0.5)], sizes.label, height), isTurned: true },
    ...(bar?.shapes ?? []),
    ...legend.shapes,
  ];
  const end = bar?.right ?? right + Math.max(8, labelsWidth(xTicks.slice(-1)) / 2);
  return {
    title,
    width: Math.ceil(end + edge),
    height: Math.ceil(bottom + 46 + legend.height + edge),
    density,
    shapes,
  };
}

/** As many as have room for their labels. */
function spreadTicks(scale: Scale, width: number): Tick[] {
  for (let count = Math.floor(width / 55); ; count--) {
    const ticks = scale.ticks(count);
    if (count <= 2 || ticks.length * (labelsWidth(ticks) + 16) <= width) return ticks;
  }
}

function labelsWidth(ticks: readonly Tick[]): number {
  return Math.ceil(slack * Math.max(0, ...ticks.map(({ label }) => textWidth(label, sizes.tick))));
}

function drawColourBar({ label, scale }: Axis, box: Box): { shapes: Shape[]; right: number } {
  const ticks = scale.ticks(box.height / 45);
  const side = box.left + box.width;
  const up = (place: number): number => box.top + (1 - place) * box.height;
  const marks = ticks.map(({ place }) => ({ left: side, top: up(place) - 0.5, width: tickLength, height: 1 }));
  const baseline = side + tickLength + 4 + labelsWidth(ticks) + 8 + sizes.label;
  const name = scale.isLogarithmic ? `${label} (log scale)` : label;
  const shapes: Shape[] = [
    { kind: "image", box, bitmap: colourBar() },
    { kind: "boxes", boxes: [...border(box), ...marks], colour: faint },
    ...ticks.map((tick) => tickText(tick.label, [side + tickLength + 4, up(tick.place) + 4], "start")),
    { ...heading(name, [baseline, up(0.5)], sizes.label, box.height), isTurned: true },
  ];
  return { shapes, right: baseline + 2 };
}

function drawLegend(
  keys: readonly Key[],
  left: number,
  top: number,
  width: number,
): { shapes: Shape[]; height: number } {
  let [x, y] = [left, top];
  const shapes = keys.flatMap(({ label, colour }): Shape[] => {
    const text = fitted(label, sizes.tick, width - 20);
    const length = 17 + slack * textWidth(text, sizes.tick);
    if (x > left && x + length > left + width) [x, y] = [left, y + keyHeight];
    const swatch = { left: x, top: y - 10, width: 12, height: 12 };
    x += length + 18;
    return [{ kind: "boxes", boxes: [swatch], colour }, tickText(text, [swatch.left + 17, y], "start")];
  });
  return { shapes, height: keys.length > 0 ? y - top + keyHeight + 2 : 0 };
}

/** Just outside the box, so that it hides none of the data. */
function border({ left, top, width, height }: Box): Box[] {
  return [
    ...[top - 1, top + height].map((y) => ({ left: left - 1, top: y, width: width + 2, height: 1 })),
    ...[left - 1, left + width].map((x) => ({ left: x, top, width: 1, height })),
  ];
}

function tickText(text: string, at: Point, anchor: Text["anchor"]): Text {
  return { kind: "text", text, at, size: sizes.tick, colour: faint, anchor };
}

function heading(text: string, at: Point, size: number, room: number): Text {
  return { kind: "text", text: fitted(text, size, room), at, size, colour: ink, anchor: "middle" };
}

function fitted(text: string, size: number, room: number): string {
  const characters = [...text.slice(0, room)];
  if (slack * textWidth(characters.join(""), size) <= room) return characters.join("");
  while (slack * textWidth(`${characters.join("")}…`, size) > room) characters.pop();
  return `${characters.join("")}…`;
}
