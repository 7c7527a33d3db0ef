// Where in a diagram each entity and each vehicle of a scene stands.
import { type Box, centreOf, type Diagram, outside, type Point, pointAlong } from "../../model/drawing.js";
import type { EntityCue, Motion, Show } from "../film.js";
import type { Scene } from "./scene.js";

export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

interface Spots {
  /** One that is inside another has none. */
  readonly entities: Map<number, Spot>;
  /** By the index of the unit. */
  readonly vehicles: Map<number, Spot>;
}

const titleHeight = 24;
const padding = 4;
const widestPitch = 14;
const usualRadius = 5.5;
const vehicleRadius = 9;

export class Placer {
  /** For each unit of a location. */
  readonly cells: readonly Box[];
  readonly #show: Show;
  readonly #diagram: Diagram;
  /** By both ends, and the network if they are nodes. A node leads to itself. */
  readonly #ways = new Map<string, readonly Point[]>();
  readonly #wayByMotion = new Map<Motion, readonly Point[]>();
  readonly #homes: readonly (Motion | undefined)[];

  constructor(show: Show, diagram: Diagram) {
    this.#show = show;
    this.#diagram = diagram;
    const { units, resources, resourceUnits } = show.film.cast;
    const counts = diagram.locations.map(() => 0);
    for (const { group } of units) (counts[group] as number)++;
    this.cells = diagram.locations.flatMap((box, index) =>
      cellsOf(box, counts[index] as number, box.lane !== undefined),
    );
    for (const { from, to, points } of diagram.arrows) this.#ways.set(`${from} ${to}`, points);
    for (const { name, nodes, segments } of diagram.networks) {
      const key = (from: number, to: number): string => `${name} ${nodes[from]?.name} ${nodes[to]?.name}`;
      for (const { from, to, points } of segments) this.#ways.set(key(to, from), points.toReversed());
      for (const { from, to, points } of segments) this.#ways.set(key(from, to), points);
      for (const [index, { at }] of nodes.entries()) this.#ways.set(key(index, index), [at]);
    }
    this.#homes = resourceUnits.map(({ group }) => {
      const home = show.homes.find(({ resource }) => resource === resources[group]);
      return home && { along: "segment", network: home.network, from: home.node, to: home.node, start: 0, end: 0 };
    });
  }

  /** The far end of the way by which a unit's location is entered from outside, or left for there. */
  gateOf(unit: number, side: "in" | "out"): Point | undefined {
    const location = this.#locationOf(unit);
    return side === "in"
      ? this.#ways.get(`${outside} ${location}`)?.[0]
      : this.#ways.get(`${location} ${outside}`)?.at(-1);
  }

  /** Without `glides`, whatever is under way stands half way. */
  spotsIn(scene: Scene, glides: boolean): Spots {
    const { clock } = scene;
    const shareOf = ({ start, end }: Motion): number =>
      clock >= end ? 1 : glides ? (clock - start) / (end - start) : 0.5;
    const vehicles = this.#placeVehicles(scene, shareOf);
    const entities = new Map<number, Spot>();
    const seated = new Map<number, EntityCue[]>();
    const standing = new Map<number, EntityCue[]>();
    for (const cue of scene.entities.values()) {
      if (cue.inside !== undefined) continue;
      const spot = cue.seat > 0 ? undefined : this.#underWay(cue, vehicles, shareOf);
      if (spot) entities.set(cue.id, spot);
      else if (cue.seat > 0) append(seated, cue.unit, cue);
      else append(standing, this.#locationOf(cue.unit), cue);
    }
    for (const [unit, cues] of seated) {
      cues.sort((left, right) => left.seat - right.seat || left.id - right.id);
      const cell = this.cells[unit] as Box;
      if (this.#diagram.locations[this.#locationOf(unit)]?.lane) placeInLane(cues, cell, shareOf, entities);
      else placeInGrid(cues, cell, entities);
    }
    for (const [location, cues] of standing) {
      const { x, y, width, height } = this.#diagram.locations[location] ?? { x: 0, y: 0, width: 96, height: 0 };
      placeInGrid(cues, { x, y: y + height + 1, width, height: widestPitch + 4 }, entities);
    }
    return { entities, vehicles };
  }

  #locationOf(unit: number): number {
    return this.#show.film.cast.units[unit]?.group ?? outside;
  }

  #pointOn(motion: Motion, share: number): Point | undefined {
    const way = this.#wayByMotion.get(motion) ?? this.#findWay(motion);
    return way.length > 0 ? pointAlong(way, share) : undefined;
  }

  /** A route that has no arrow, since nobody has finished it, is taken straight. */
  #findWay(motion: Motion): readonly Point[] {
    let way: readonly Point[] | undefined;
    if (motion.along === "segment") {
      const { network, from, to } = motion;
      // Not every trip of a table of distances is drawn.
      const ends = [from, to].flatMap((node) => this.#ways.get(`${network} ${node} ${node}`) ?? []);
      way = this.#ways.get(`${network} ${from} ${to}`) ?? ends;
    }
    if (motion.along === "route") {
      const ends = [motion.from, motion.to].flatMap((index) => this.#diagram.locations[index] ?? []);
      way = this.#ways.get(`${motion.from} ${motion.to}`) ?? ends.map(centreOf);
    }
    this.#wayByMotion.set(motion, way ?? []);
    return way ?? [];
  }

  /** Those that stand at one node are fanned out. */
  #placeVehicles(scene: Scene, shareOf: (motion: Motion) => number): Map<number, Spot> {
    const vehicles = new Map<number, Spot>();
    const crowds = new Map<string, number>();
    for (const [index, home] of this.#homes.entries()) {
      const motion = scene.resources[index]?.motion ?? home;
      const point = motion && this.#pointOn(motion, shareOf(motion));
      if (!point) continue;
      const ahead = crowds.get(String(point)) ?? 0;
      crowds.set(String(point), ahead + 1);
      vehicles.set(index, { x: point[0] + 7 * Math.min(ahead, 6), y: point[1], radius: vehicleRadius });
    }
    return vehicles;
  }

  #underWay(cue: EntityCue, vehicles: Map<number, Spot>, shareOf: (motion: Motion) => number): Spot | undefined {
    const { motion, holds, doing } = cue;
    const vehicle = doing === "move" && motion?.along !== "segment" && holds?.findLast((unit) => vehicles.has(unit));
    if (typeof vehicle === "number") return { ...(vehicles.get(vehicle) as Spot), radius: usualRadius };
    const point = motion && this.#pointOn(motion, shareOf(motion));
    return point && { x: point[0], y: point[1], radius: usualRadius };
  }
}

function append(groups: Map<number, EntityCue[]>, key: number, cue: EntityCue): void {
  if (!groups.get(key)?.push(cue)) groups.set(key, [cue]);
}

function cellsOf({ x, y, width, height }: Box, count: number, isLane: boolean): Box[] {
  const [across, down] = [width - padding, height - titleHeight - padding];
  const rows = isLane ? count : Math.max(1, Math.round(Math.sqrt((count * down) / across)));
  const columns = Math.ceil(count / rows);
  const gap = Math.min(padding, across / columns / 4, down / rows / 4);
  return Array.from({ length: count }, (_, index) => ({
    x: x + padding + ((index % columns) * across) / columns,
    y: y + titleHeight + padding / 2 + (Math.floor(index / columns) * down) / rows,
    width: across / columns - gap,
    height: down / rows - gap / 2,
  }));
}

/** The first stands on the right, and they shrink until all fit. */
function placeInGrid(cues: readonly EntityCue[], { x, y, width, height }: Box, spots: Map<number, Spot>): void {
  let pitch = Math.min(widestPitch, width, height);
  while (Math.floor(width / pitch) * Math.floor(height / pitch) < cues.length) pitch *= 0.9;
  const rows = cues.length * pitch <= width ? 1 : Math.floor(height / pitch);
  const right = x + width - Math.min(4, (width - Math.ceil(cues.length / rows) * pitch) / 2);
  const top = y + (height - rows * pitch) / 2;
  for (const [index, { id }] of cues.entries()) {
    const [column, row] = [Math.floor(index / rows) + 0.5, (index % rows) + 0.5];
    spots.set(id, { x: right - column * pitch, y: top + row * pitch, radius: 0.41 * pitch });
  }
}

/** Each is as far as its own ride has taken it, or closed up behind the one ahead. */
function placeInLane(
  cues: readonly EntityCue[],
  cell: Box,
  shareOf: (motion: Motion) => number,
  spots: Map<number, Spot>,
): void {
  // In a queue they have no size of their own, and take what they need to be seen.
  const pitch = Math.min(widestPitch / cell.width, 1 / cues.length);
  let limit = 1;
  for (const { id, motion } of cues) {
    const ride = motion?.along === "lane" ? motion : undefined;
    const size = ride?.size || pitch;
    const free = ride ? ride.from + shareOf(ride) * (ride.to - ride.from) : 0;
    const front = Math.max(Math.min(free, limit), size);
    limit = front - size;
    const radius = Math.min(usualRadius, 0.45 * cell.height, Math.max(2, 0.45 * size * cell.width));
    spots.set(id, { x: cell.x + (front - size / 2) * cell.width, y: cell.y + cell.height / 2, radius });
  }
}
