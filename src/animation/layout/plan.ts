// The parts that have a `position`.
import { type Box, centreOf, type Point } from "../../model/drawing.js";
import { boundsOf, boxAround, contains, type Size } from "./geometry.js";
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

/** A way in (-1) prefers the left, and a way out the right, unless more of the `neighbours` lie that way. */
export function gateBeside(box: Box, side: -1 | 1, neighbours: readonly Box[]): Box {
  const [x, y] = centreOf(box);
  const crowding = ([dx, dy]: Point): number =>
    neighbours.map(centreOf).filter(([ox, oy]) => dx * (ox - x) + dy * (oy - y) > 0.8 * Math.hypot(ox - x, oy - y))
      .length;
  const [dx, dy] = crowding([side, 0]) > crowding([0, side]) ? [0, side] : [side, 0];
  return boxAround([x + dx * (box.width / 2 + 52), y + dy * (box.height / 2 + 40)], gateSize);
}

/** A node often has the very position of its location, and then stands just below it. */
export function clearOf(locations: readonly (Box | undefined)[], node: Box): Box {
  const centre = centreOf(node);
  const cover = locations.find((box) => box && contains(box, centre));
  return cover ? boxAround([centre[0], cover.y + cover.height + 28], nodeSize) : node;
}
