// Dragging and zooming a chart, by mouse, fingers or keys.
import type { Extent } from "../../../plot/scale.js";
import type { Point } from "../../../plot/scene.js";
import type { Chart } from "./chart.js";

/** What was at the place `from` goes to `to`, and the axes get `factor` times as long. */
export interface Move {
  readonly from: Point;
  readonly to: Point;
  readonly factor: number;
}

const centre: Point = [0.5, 0.5];

export function zoom(factor: number, at = centre): Move {
  return { from: at, to: at, factor };
}

const keyMoves: Readonly<Record<string, Move>> = {
  ArrowLeft: { from: centre, to: [0.6, 0.5], factor: 1 },
  ArrowRight: { from: centre, to: [0.4, 0.5], factor: 1 },
  ArrowUp: { from: centre, to: [0.5, 0.4], factor: 1 },
  ArrowDown: { from: centre, to: [0.5, 0.6], factor: 1 },
  "+": zoom(0.5),
  "=": zoom(0.5),
  "-": zoom(2),
};

export function followGestures(chart: Chart, onMove: (move: Move) => void): void {
  const { surface } = chart;
  const pointers = new Map<number, PointerEvent>();
  const grip = (): { middle: Point; spread: number } => {
    const [one, other = one] = [...pointers.values()] as [PointerEvent, PointerEvent?];
    const [a, b] = [chart.placeOf(one), chart.placeOf(other)];
    const spread = Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: spread || 1 };
  };

  surface.tabIndex = 0;
  surface.classList.add("movable");
  surface.onpointerdown = (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  };
  surface.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, event);
    const after = grip();
    onMove({ from: before.middle, to: after.middle, factor: before.spread / after.spread });
  };
  for (const type of ["pointerup", "pointercancel"] as const) {
    surface.addEventListener(type, ({ pointerId }) => pointers.delete(pointerId));
  }
  surface.ondblclick = (event) => onMove(zoom(event.shiftKey ? 2 : 0.5, chart.placeOf(event)));
  surface.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    onMove(zoom(2 ** (Math.max(-300, Math.min(300, pixels)) / 300), chart.placeOf(event)));
  };
  surface.onkeydown = (event) => {
    const move = keyMoves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    onMove(move);
  };
}

/** Rounded to the digits that make a visible difference. Undefined where doubles could no longer fill it. */
export function moved([low, high]: Extent, { from, to, factor }: Move, axis: 0 | 1): Extent | undefined {
  const length = (high - low) * factor;
  const start = low + from[axis] * (high - low) - to[axis] * length;
  const size = Math.max(Math.abs(start), Math.abs(start + length));
  if (!(length > Math.max(size * 1e-13, 1e-290) && size < 1e290)) return undefined;
  const digits = Math.min(17, 6 + Math.ceil(Math.log10(size / length)));
  return [Number(start.toPrecision(digits)), Number((start + length).toPrecision(digits))];
}
