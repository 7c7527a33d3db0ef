// Lays a model out in bands: what has a `position`, as a plan to scale; the other locations, by their routing; and
// the other nodes of each network.
import {
  type Arrow,
  type Box,
  centreOf,
  type Diagram,
  type Diagrams,
  labelOf,
  type NetworkDrawing,
  type NetworkSketch,
  outside,
  type Point,
  type Sketch,
} from "../../model/drawing.js";
import { boundsOf, boxAround, cornersOf, type Line, moved, movedBox, movedLine, type Size } from "./geometry.js";
import { clearOf, gateBeside, gateSize, lineAround, nodeSize, scaleOf } from "./plan.js";
import { type Direction, type Link, placeInRanks } from "./ranks.js";

/** What a location's box must have room for. */
export interface Load {
  readonly units: number;
  readonly entities: number;
}

const margin = 24;
const bandGap = 56;
const smallLetter = 6.2;

/** `found` are routes that a run has taken, which the text may not show. */
export function layOut(sketch: Sketch, found: readonly Link[], loads: readonly Load[] = []): Diagrams {
  const routes = [...new Map([...sketch.routes, ...found].map((link) => [keyOf(link), link])).values()];
  const sizes = sketch.locations.map((location, index) => sizeOf(location, loads[index]));
  const draw = (direction: Direction): Diagram => new Sheet(sketch, sizes, direction).draw(routes);
  const parts = [...sketch.locations, ...sketch.networks.flatMap(({ nodes }) => nodes)];
  return parts.every(({ position }) => position) ? [draw("LR")] : [draw("LR"), draw("TB")];
}

function keyOf({ from, to }: Link): string {
  return `${from} ${to}`;
}

function sizeOf({ name, lane }: Sketch["locations"][number], load: Load = { units: 1, entities: 1 }): Size {
  const { units, entities } = load;
  const named = Math.round(Math.max(104, 8 * labelOf(name).length + 16 + (entities > 1 ? 44 : 0)));
  if (lane) return { width: Math.max(named, 190), height: 30 + 26 * Math.min(units, 8) };
  const area = Math.min(Math.max(entities * 150, units * 700), 48_000);
  const width = Math.max(named, Math.sqrt(1.7 * area));
  return { width: Math.round(width), height: Math.round(30 + Math.max(26, area / width)) };
}

class Sheet {
  readonly #sketch: Sketch;
  readonly #sizes: readonly Size[];
  readonly #direction: Direction;
  readonly #scale: number;
  /** Of the locations, and then of their gates. */
  readonly #boxes: (Box | undefined)[];
  /** Where the next band begins. */
  #corner: Point = [0, 0];

  constructor(sketch: Sketch, sizes: readonly Size[], direction: Direction) {
    this.#sketch = sketch;
    this.#sizes = sizes;
    this.#direction = direction;
    const fixed = sketch.locations.flatMap(({ position: at }, index) => (at ? { at, size: sizes[index] as Size } : []));
    const nodes = sketch.networks.flatMap((each) => each.nodes.flatMap(({ position }) => (position ? [position] : [])));
    this.#scale = scaleOf(fixed, nodes);
    this.#boxes = sketch.locations.map(({ position }, index) => position && this.#at(position, sizes[index] as Size));
    const plan = [...this.#boxes.flatMap((box) => box ?? []), ...nodes.map((at) => this.#at(at, nodeSize))];
    const bounds = boundsOf(plan.flatMap(cornersOf));
    if (plan.length > 0) this.#corner = [bounds.x, bounds.y + bounds.height + 1.5 * bandGap];
  }

  draw(routes: readonly Link[]): Diagram {
    const arrows = this.#drawRoutes(routes);
    const networks = this.#sketch.networks.map((network) => this.#drawNetwork(network));
    const locations = this.#sketch.locations.map(({ name, lane }, index) => ({
      name,
      lane,
      ...(this.#boxes[index] as Box),
    }));
    return framed({ locations, arrows, networks });
  }

  #at([x, y]: Point, size: Size): Box {
    return boxAround([x * this.#scale, y * this.#scale], size);
  }

  /** Places the boxes that are missing in a band of their own, and returns a line for each link between two of them. */
  #fillBand(boxes: (Box | undefined)[], sizes: readonly Size[], links: readonly Link[]): Map<Link, Line> {
    const free = [...sizes.keys()].filter((index) => boxes[index] === undefined);
    if (free.length === 0) return new Map();
    const ranks = new Map(free.map((index, rank) => [index, rank]));
    const inner = links.filter(({ from, to }) => ranks.has(from) && ranks.has(to));
    const placed = placeInRanks(
      free.map((index) => sizes[index] as Size),
      inner.map(({ from, to }) => ({ from: ranks.get(from) as number, to: ranks.get(to) as number })),
      this.#direction,
    );
    const corner = this.#corner;
    for (const [rank, index] of free.entries()) boxes[index] = movedBox(placed.boxes[rank] as Box, corner);
    this.#corner = moved(corner, [0, placed.height + bandGap]);
    return new Map(inner.map((link, index) => [link, movedLine(placed.lines[index] as Line, corner)]));
  }

  /** The way in or out of a location is a gate of its own, so that no line crosses the whole diagram to reach it. */
  #drawRoutes(routes: readonly Link[]): Arrow[] {
    const boxes = this.#boxes;
    const sizes = [...this.#sizes];
    const plan = boxes.flatMap((box) => box ?? []);
    function gateOf(location: number, side: -1 | 1): number {
      const box = boxes[location];
      if (box) boxes[sizes.length] = gateBeside(box, side, plan);
      return sizes.push(gateSize) - 1;
    }
    const links = routes.map(({ from, to }) => ({
      from: from === outside ? gateOf(to, -1) : from,
      to: to === outside ? gateOf(from, 1) : to,
    }));
    const lines = this.#fillBand(boxes, sizes, links);
    const keys = new Set(links.map(keyOf));
    return links.map((link, index) => {
      const { from, to } = routes[index] as Link;
      const hasReturn = keys.has(keyOf({ from: link.to, to: link.from }));
      const line = lines.get(link) ?? lineAround(plan, boxes[link.from] as Box, boxes[link.to] as Box, hasReturn);
      return { from, to, ...line };
    });
  }

  #drawNetwork({ name, nodes, segments }: NetworkSketch): NetworkDrawing {
    // It is plain which location a node serves if they have one name, or are both in a plan.
    const notes = nodes.map(({ name: own, serves, position }) => {
      const served = serves.flatMap((index) => this.#sketch.locations[index] ?? []);
      return labelOf(
        served
          .flatMap((location) => ((position && location.position) || location.name === own ? [] : location.name))
          .join(", "),
      );
    });
    const sizes = nodes.map((node, index) => ({
      width: Math.max(30, smallLetter * Math.max(labelOf(node.name).length, (notes[index] as string).length)),
      height: 44,
    }));
    const boxes = nodes.map(({ position }) => position && clearOf(this.#boxes, this.#at(position, nodeSize)));
    const lines = this.#fillBand(boxes, sizes, segments);
    const centres = boxes.map((box) => centreOf(box as Box));
    const bounds = boundsOf(boxes.flatMap((box) => cornersOf(box as Box)));
    const isInPlan = nodes.some(({ position }) => position);
    return {
      name,
      title: isInPlan ? [bounds.x, bounds.y + bounds.height + 36] : [bounds.x, bounds.y - 12],
      nodes: nodes.map((node, index) => ({
        name: node.name,
        at: centres[index] as Point,
        note: notes[index] as string,
      })),
      segments: segments.map((segment) => {
        const bends = lines.get(segment)?.points.slice(1, -1) ?? [];
        return { ...segment, points: [centres[segment.from] as Point, ...bends, centres[segment.to] as Point] };
      }),
    };
  }
}

/** Moves everything to just inside the margin, and measures it. */
function framed({ locations, arrows, networks }: Omit<Diagram, keyof Size>): Diagram {
  const bounds = boundsOf([
    ...locations.flatMap(cornersOf),
    ...arrows.flatMap(({ points }) => points),
    ...networks.flatMap(({ title, nodes, segments }) => [
      title,
      ...segments.flatMap(({ points }) => points),
      ...nodes.flatMap(({ at, note }) => cornersOf(boxAround(at, { width: smallLetter * note.length, height: 36 }))),
    ]),
  ]);
  const offset: Point = [margin - bounds.x, margin - bounds.y];
  return {
    width: Math.ceil(bounds.width + 2 * margin),
    height: Math.ceil(bounds.height + 2 * margin),
    locations: locations.map((box) => movedBox(box, offset)),
    arrows: arrows.map((arrow) => movedLine(arrow, offset)),
    networks: networks.map(({ name, title, nodes, segments }) => ({
      name,
      title: moved(title, offset),
      nodes: nodes.map((node) => ({ ...node, at: moved(node.at, offset) })),
      segments: segments.map((segment) => ({
        ...segment,
        points: segment.points.map((point) => moved(point, offset)),
      })),
    })),
  };
}
