// A table of distances, as the segments of a network.
import { Fault, type Site } from "../../kernel/fault.js";
import { foldName } from "../../kernel/names.js";
import type { Simulation } from "../../plant/simulation.js";
import type { ModelArray } from "../data/data.js";
import { isUnfilled, type Origin, Origins } from "../data/origins.js";
import type { NetworkRow, SegmentRow } from "./network.js";

interface DistanceTable {
  readonly array: ModelArray;
  /** The node of each of its rows, and of each of its columns. */
  readonly nodes: readonly number[];
  readonly site: Site;
}

/** By the indexes of a row and a column. */
type Lengths = readonly (readonly number[])[];

export function wrongShape(name: string, sizes: readonly number[], count: number): string {
  return `The distances between these locations need an array [${count}, ${count}], and ${name} is [${sizes.join(", ")}].`;
}

/** Adds a one-way segment from each node of the table to each other, and has every trip between two of them take it. */
export function withDistances(sim: Simulation, network: NetworkRow, table: DistanceTable): NetworkRow {
  const { nodes, site } = table;
  const lengths = lengthsIn(sim, network, table);
  const toll = tollFor(lengths);
  const added = lengths.flatMap((row, from) =>
    row.flatMap((length, to): SegmentRow | [] =>
      from === to
        ? []
        : { from: nodes[from] as number, to: nodes[to] as number, isOneWay: true, length, cost: length + toll, site },
    ),
  );
  // The toll keeps a route from going through a third node of the table. Only a mapping keeps it off the paths.
  const firstLink = network.segments.reduce((count, { isOneWay }) => count + (isOneWay ? 1 : 2), 0);
  const direct = firstLink === 0 ? [] : added.map(({ to }, index) => ({ link: firstLink + index, destinations: [to] }));
  return { ...network, segments: [...network.segments, ...added], mappings: [...direct, ...network.mappings] };
}

/** A table that is 0 all through one half, as people leave one that is the same both ways, takes that from the other. */
function lengthsIn(sim: Simulation, network: NetworkRow, { array, nodes, site }: DistanceTable): Lengths {
  const { name, sizes, cells } = array;
  const count = nodes.length;
  if (sizes.some((size) => size !== count)) throw new Fault("invalid-table", wrongShape(name, sizes, count), site);
  const at = (from: number, to: number): number => cells[from * count + to] as number;
  const pairs = nodes.flatMap((_, from) => nodes.flatMap((_, to) => (from === to ? [] : [[from, to] as const])));
  const places = nodes.map((node) => network.nodes[node] as string);
  const describe = ([from, to]: readonly [number, number]): string =>
    `${name}[${from + 1}, ${to + 1}], the distance from ${places[from]} to ${places[to]}, is ${at(from, to)}`;
  const negative = pairs.find((pair) => at(...pair) < 0);
  if (negative) throw new Fault("invalid-table", `${describe(negative)}. It must be at least 0.`, site);

  const filled = pairs.filter((pair) => at(...pair) > 0);
  const isHalf = filled.every(([from, to]) => from < to) || filled.every(([from, to]) => from > to);
  const lopsided = isHalf ? undefined : pairs.find(([from, to]) => at(from, to) === 0 && at(to, from) > 0);
  const warn = (message: string) => sim.warnings.push({ code: "doubtful-data", message });
  if (lopsided) warn(`${describe(lopsided)}, although the way back is not.`);
  if (filled.length === 0 && count > 1)
    warn(`All distances in ${name} are 0. They are read before the initialization logic.`);
  const origin = sim.part(Origins).byArray.get(array);
  if (origin) doubtOrder(origin, places);
  const isBlank = (from: number, to: number): boolean => !!origin && isUnfilled(array, origin, from * count + to);
  const [start, end] = pairs.find(([from, to]) => isBlank(from, to) && isBlank(to, from)) ?? [];
  if (start !== undefined && end !== undefined && filled.length > 0) {
    const trip = `between ${places[start]} and ${places[end]}`;
    origin?.warn(`there is no distance ${trip}, so that trip takes no time; write 0 if that is meant`);
  }
  return nodes.map((_, from) => nodes.map((_, to) => (from === to ? 0 : at(from, to) + (isHalf ? at(to, from) : 0))));
}

/** The table goes by position, so a heading that names another of its locations shows a wrong order. */
function doubtOrder(origin: Origin, places: readonly string[]): void {
  const bare = (text: string): string => foldName(text).replace(/[\s_]/g, "");
  const names = places.map(bare);
  const headings = origin.data.headings?.map(bare) ?? [];
  const column = headings.findIndex((heading, index) => heading !== names[index] && names.includes(heading));
  if (column < 0) return;
  const meant = places[names.indexOf(headings[column] as string)];
  origin.warn(
    `the distances of ${meant} are taken for those of ${places[column]}; list the locations after \`distances\` in the table's order`,
  );
}

/** A little more than going by way of a third node ever saves. With that on each segment, two cost more than one. */
function tollFor(lengths: Lengths): number {
  let [saving, longest] = [0, 1];
  for (const row of lengths) {
    row.forEach((first, third) => {
      longest = Math.max(longest, first);
      (lengths[third] as readonly number[]).forEach((second, to) => {
        saving = Math.max(saving, (row[to] as number) - first - second);
      });
    });
  }
  return saving + longest * 1e-9;
}
