// The parts that have a `position`.
import { type Box, centreOf, type Point, pointAlong } from "../../model/drawing.js";
import { boundsOf, boxAround, contains, directLine, type Line, type Size } from "./geometry.js";
import { gap } from "./ranks.js";

export const gateSize = { width: 6, height: 6 };
export const nodeSize = { width: 14, height: 14 };

/** In pixels, along the plan's longer side. */
const leastExtent = 480;
const greatestExtent = 20_000;

interface Fixed {
  readonly at: Point;
  readonly size: Size;
}

/** Pixels for each unit of the model's coordinates: as few as keep the locations apart, and the nodes. */
export function scaleOf(locations: readonly Fixed[], nodes: readonly Point[]): number {
  const { width, height } = boundsOf([...locations.map(({ at }) => at), ...nodes]);
  const extent = Math.max(width, height);
  if (extent < 1e-9) return 1;
  const apart = Math.max(scaleApart(locations), scaleApart(nodes.map((at) => ({ at, size: gateSize }))));
  return Math.min(Math.max(apart, leastExtent / extent), greatestExtent / extent);
}

function scaleApart(parts: readonly Fixed[]): number {
  let scale = 0;
  for (const [index, one] of parts.entries()) {
    for (const other of parts.slice(0, index)) {
      const across = ((one.size.width + other.size.width) / 2 + 2 * gap) / Math.abs(one.at[0] - other.at[0]);
      const down = ((one.size.height + other.size.height) / 2 + 1.5 * gap) / Math.abs(one.at[1] - other.at[1]);
      if (Math.min(across, down) < Infinity) scale = Math.max(scale, Math.min(across, down));
    }
  }
  return scale;
}

/** A way in (-1) prefers the left, and a way out the right, unless more of the `plan` lies that way. */
export function gateBeside(box: Box, side: -1 | 1, plan: readonly Box[]): Box {
  const [x, y] = centreOf(box);
  const crowding = ([dx, dy]: Point): number =>
    plan.map(centreOf).filter(([ox, oy]) => dx * (ox - x) + dy * (oy - y) > 0.8 * Math.hypot(ox - x, oy - y)).length;
  const [dx, dy] = crowding([side, 0]) > crowding([0, side]) ? [0, side] : [side, 0];
  return boxAround([x + dx * (box.width / 2 + 52), y + dy * (box.height / 2 + 40)], gateSize);
}

/** A node often has the very position of its location, and then stands just below it. */
export function clearOf(locations: readonly (Box | undefined)[], node: Box): Box {
  const centre = centreOf(node);
  const cover = locations.find((box) => box && contains(box, centre));
  return cover ? boxAround([centre[0], cover.y + cover.height + 28], nodeSize) : node;
}

/** Straight if it can be, and else bowed enough to pass the boxes between, or to part from a line that comes back. */
export function lineAround(plan: readonly Box[], from: Box, to: Box, hasReturn: boolean): Line {
  const others = plan.filter((box) => box !== from && box !== to);
  const isClear = ({ points }: Line): boolean =>
    Array.from({ length: 23 }, (_, step) => pointAlong(points, (step + 1) / 24)).every(
      (point) => !others.some((box) => contains(box, point)),
    );
  const lines = (hasReturn ? [26, 70, 130] : [0, -70, 70, -130, 130]).map((bend) => directLine(from, to, bend));
  return lines.find(isClear) ?? (lines[0] as Line);
}
