// Which unit of a fleet a request gets, and which request a freed unit takes.

import { isAhead, type Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import type { Actor } from "../../plant/actor.js";
import { attach, type Dispatcher } from "../../plant/hooks.js";
import type { Location } from "../../plant/location.js";
import type { ResourceUnit, Waiter } from "../../plant/resource.js";
import { sumOf } from "../../results/collect.js";
import { isShorter } from "../networks/routes.js";
import { keepTravelFigures } from "./figures.js";
import { Fleet, Fleets, sharedWork } from "./fleet.js";
import { bestUnit, isEarlier, Shortlist, scoreByHistory } from "./picks.js";
import type { NodeRules, Specification, Vehicle } from "./vehicle.js";

export function addFleet(specification: Specification): void {
  const { resource, rules, servesNearest } = specification;
  const fleets = resource.sim.part(Fleets);
  const fleet = new Fleet(fleets, specification);
  fleets.byResource[resource.index] = fleet;
  keepTravelFigures(resource.sim);

  const byPlace = shortlistOf(
    fleet,
    (vehicle) => vehicle.whereabouts,
    (vehicle) => (vehicle.isClosingIn ? vehicle.dueAt : 0),
  );
  const dispatcher: Dispatcher = { pick: picker(fleet, byPlace), gather };
  attach(resource, "dispatcher", dispatcher);
  if (rules.some(({ isExclusive }) => isExclusive)) {
    dispatcher.freeFor = (task) => sumOf(freeVehicles(fleet, byPlace, task), ({ unit }) => byPlace.countLike(unit));
    dispatcher.movers = () => fleet.vehicles.flatMap((vehicle) => (vehicle.unit.holder ? [] : vehicle.movers()));
    dispatcher.refusals = (task) =>
      fleet.vehicles
        .filter((vehicle) => vehicle.unit.holder === undefined && !mayServe(vehicle, task))
        .map(({ name, node }) => `${name} is free, but kept at ${node.name} by an exclusive work search`);
  }
  if (servesNearest || rules.some(({ workSearch }) => workSearch)) {
    const { newLine = () => new WaitingLine<Waiter>() } = resource;
    resource.newLine = () => new LineByPlace(newLine);
    resource.line = resource.newLine();
    dispatcher.favourite = () => favourite(fleet, byPlace);
  }
}

function gather(task: Actor, onArrival: (() => void) | undefined): void {
  sharedWork.set(task, onArrival && { since: task.sim.nextOrder(), present: new Set(), onArrival });
}

function searchOf({ isStanding, rules, node }: Vehicle): NodeRules | undefined {
  return isStanding ? rules[node.index] : undefined;
}

/** Where the actor's location comes in the unit's work search; after all of it if it is not there. */
function searchRank(vehicle: Vehicle, { here }: Actor): number {
  const rank = searchOf(vehicle)?.workSearch?.indexOf(here?.location as Location) ?? -1;
  return rank < 0 ? Infinity : rank;
}

function mayServe(vehicle: Vehicle, task: Actor): boolean {
  return !searchOf(vehicle)?.isExclusive || searchRank(vehicle, task) < Infinity;
}

function shortlistOf(
  { specification, vehicles }: Fleet,
  groupOf: (vehicle: Vehicle) => unknown,
  scoreOf: (vehicle: Vehicle) => number,
): Shortlist {
  const at = ({ index }: ResourceUnit): Vehicle => vehicles[index] as Vehicle;
  const shortlist = new Shortlist(
    specification.resource,
    (unit) => groupOf(at(unit)),
    (unit) => scoreOf(at(unit)),
  );
  if (shortlist.isKept) for (const vehicle of vehicles) vehicle.shortlists.push(shortlist);
  return shortlist;
}

/** Of the free units that the actor may have, at least the nearest at each place. */
function freeVehicles({ vehicles }: Fleet, byPlace: Shortlist, task: Actor): Vehicle[] {
  const found: Vehicle[] = [];
  for (const { holder, index } of byPlace.units()) {
    if (holder === undefined && mayServe(vehicles[index] as Vehicle, task)) found.push(vehicles[index] as Vehicle);
  }
  return found;
}

function picker(fleet: Fleet, byPlace: Shortlist): Dispatcher["pick"] {
  const { resource, pick } = fleet.specification;
  const history = pick === "first" || pick === "nearest" ? undefined : scoreByHistory(resource, pick);
  const byRule = shortlistOf(fleet, searchOf, ({ unit }) => history?.(unit) ?? 0);
  return (task) => {
    const node = pick === "nearest" ? fleet.nodeFor(task) : undefined;
    function score(unit: ResourceUnit): number | undefined {
      const vehicle = fleet.vehicles[unit.index] as Vehicle;
      if (!mayServe(vehicle, task)) return undefined;
      return node === undefined ? (history?.(unit) ?? 0) : vehicle.reachOf(node);
    }
    return bestUnit((node === undefined ? byRule : byPlace).units(), score, history ? isEarlier : isShorter);
  };
}

/** A line that also files its requests by where they are, so that only the head at each place need be looked at. */
class LineByPlace extends WaitingLine<Waiter> {
  readonly byPlace = new Map<unknown, WaitingLine<Waiter>>();
  readonly #filed = new Map<Ticket<Waiter>, readonly [place: unknown, copy: Ticket<Waiter>]>();

  constructor(readonly newLine: () => WaitingLine<Waiter>) {
    super();
  }

  override insert(ticket: Ticket<Waiter>, priority: number, order: number): void {
    super.insert(ticket, priority, order);
    const { task } = ticket.item;
    const place = task.here?.location ?? task;
    const line = this.byPlace.get(place) ?? this.newLine();
    this.byPlace.set(place, line);
    this.#filed.set(ticket, [place, line.add(ticket.item, priority, order)]);
  }

  override remove(ticket: Ticket<Waiter>): void {
    super.remove(ticket);
    const [place, copy] = this.#filed.get(ticket) ?? [];
    this.#filed.delete(ticket);
    copy?.leave();
    if (this.byPlace.get(place)?.first === undefined) this.byPlace.delete(place);
  }
}

/** A request, as the free units see it. */
interface Prospect {
  readonly ticket: Ticket<Waiter>;
  readonly rank: number;
  readonly reach: number;
}

function favourite(fleet: Fleet, free: Shortlist): Ticket<Waiter> | undefined {
  let best: Prospect | undefined;
  const { line: plain, jointLines = [] } = fleet.specification.resource;
  for (const { byPlace } of [plain, ...jointLines] as LineByPlace[]) {
    for (const line of byPlace.values()) {
      const ticket = line.first as Ticket<Waiter>;
      if ((best !== undefined && ticket.priority < best.ticket.priority) || !ticket.item.canBeServed()) continue;
      const prospect = prospectOf(fleet, free, ticket);
      if (best === undefined || isBetter(prospect, best)) best = prospect;
    }
  }
  return best?.ticket;
}

function prospectOf(fleet: Fleet, free: Shortlist, ticket: Ticket<Waiter>): Prospect {
  const { task } = ticket.item;
  const node = fleet.specification.servesNearest ? fleet.nodeFor(task) : undefined;
  let rank = Infinity;
  let reach = node === undefined ? 0 : Infinity;
  for (const vehicle of freeVehicles(fleet, free, task)) {
    rank = Math.min(rank, searchRank(vehicle, task));
    if (node !== undefined) reach = Math.min(reach, vehicle.reachOf(node));
  }
  return { ticket, rank, reach };
}

/** By priority, then the work search, then the rule of `serve`. */
function isBetter(one: Prospect, other: Prospect): boolean {
  if (one.ticket.priority !== other.ticket.priority) return one.ticket.priority > other.ticket.priority;
  if (one.rank !== other.rank) return one.rank < other.rank;
  return isShorter(one.reach, other.reach) || (!isShorter(other.reach, one.reach) && isAhead(one.ticket, other.ticket));
}
