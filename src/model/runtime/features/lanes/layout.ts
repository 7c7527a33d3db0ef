// Makes locations into queues with a length, and conveyors.

import { Fault, type Site } from "../../kernel/fault.js";
import { numberText } from "../../kernel/numbers.js";
import { snapped } from "../../kernel/time.js";
import type { EntityType } from "../../plant/entity.js";
import { type Location, type LocationUnit, observe } from "../../plant/location.js";
import type { LocationFigures } from "../../results/figures.js";
import { Period } from "../../results/period.js";
import { aboveZero, entitySize, ticksToCover } from "../measures/measures.js";
import { Belt } from "./belt.js";
import { type Conveyor, Lane } from "./lane.js";

function layLane(unit: LocationUnit, length: number, conveyor: Conveyor | undefined): void {
  const lane = new Lane(unit, length, conveyor);
  unit.lane = lane;
  observe(unit, lane);
}

export function layQueue({ name, units }: Location, length: number, site: Site): void {
  aboveZero(length, `The length of ${name}`, site);
  for (const unit of units) layLane(unit, length, undefined);
}

interface ConveyorRow {
  readonly length: number;
  readonly speed: number;
  readonly accumulates: boolean;
  /** The side of an entity that lies along it. */
  readonly side: "length" | "width";
  readonly site: Site;
}

export function tooLongFor(conveyor: string, length: number, entity: string, side: string, size: number): string {
  const [needed, available] = [size, length].map(numberText);
  return `${entity} has a ${side} of ${needed}, and does not fit on ${conveyor}, which is ${available} long.`;
}

export function layConveyor(location: Location, { length, speed, accumulates, side, site }: ConveyorRow): void {
  const { sim, name } = location;
  aboveZero(length, `The length of ${name}`, site);
  aboveZero(speed, `The speed of ${name}`, site);
  const span = aboveZero(snapped(ticksToCover(length, speed)), `The length of ${name} over its speed`, site);
  if (span > Number.MAX_SAFE_INTEGER) throw new Fault("out-of-range", `A ride on ${name} would take centuries.`, site);
  const sizes: number[] = [];
  function measure(type: EntityType): number {
    const size = entitySize(sim, type, side);
    if (size > length) throw new Fault("load-too-long", tooLongFor(name, length, type.name, side, size), site);
    sizes[type.index] = snapped(ticksToCover(size, speed));
    return sizes[type.index] as number;
  }
  const sizeOf = (type: EntityType): number => sizes[type.index] ?? measure(type);
  const belts = location.units.map((unit) => new Belt(unit, span, accumulates));
  for (const belt of belts) layLane(belt.unit, length, { belt, sizeOf });
  location.spaceUsed = (units) =>
    units.reduce((sum, { index }) => sum + (belts[index] as Belt).space.area(sim.clock), 0) / span;
  sim.part(Period).ledgers.push({
    restart() {
      for (const { space } of belts) space.restart(sim.clock);
    },
    report({ locations }) {
      (locations[name] as LocationFigures).conveyorLength = length;
    },
  });
}
