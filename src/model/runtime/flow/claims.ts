import { type Answer, findCall, Offer } from "../assembly/docks.js";
import { type Awaited, type Obstacle, type Task, wake } from "../kernel/task.js";
import type { Ticket } from "../kernel/waiting-line.js";
import { type Entity, entityOf, setActivity } from "./entity.js";
import { enqueue } from "./gates.js";
import type { Option, RoutingBlock } from "./records.js";
import { openOptions, pickOption } from "./rules.js";

/** The request of an entity that cannot leave yet: for a place at any of its destinations, or for a call from one. */
export class Claim implements Awaited {
  /** One in the line of each destination at which it needs room, while it competes. */
  tickets: Ticket<Claim>[] | undefined = undefined;
  offers: Offer[] | undefined = undefined;
  /** Its place among the departures of its own location, if that has a discipline. */
  turn: Ticket<Claim> | undefined = undefined;
  /** The entity that runs preemption logic on its account. */
  evicted: Entity | undefined = undefined;

  constructor(
    readonly task: Task,
    public block: RoutingBlock,
    public options: readonly Option[],
    public order: number,
  ) {}

  /** Makes a claim that has been served into the next of the same task. */
  renew(block: RoutingBlock, options: readonly Option[], order: number): this {
    this.block = block;
    this.options = options;
    this.order = order;
    this.turn = undefined;
    this.evicted = undefined;
    return this;
  }

  describe(): string {
    if (!this.tickets) return "its turn to leave";
    const names = (options: readonly Option[]): string =>
      [...new Set(options.flatMap(({ location }) => location?.name ?? []))].join(" or ");
    const rooms = names(optionsNeedingRoom(this));
    const call =
      this.offers &&
      `a ${this.block.rule.toUpperCase()} ${this.block.rule === "send" ? "to" : "from"} ${names(this.offers.map(({ option }) => option))}`;
    const wanted = this.block.rule === "empty" ? `an empty ${rooms}` : rooms && `room at ${rooms}`;
    return [call, wanted].filter(Boolean).join(", or ");
  }

  obstacles(): Obstacle[] {
    const head = this.turn?.line.first?.item;
    if (head && head !== this) return [head.task];
    const rooms = optionsNeedingRoom(this).flatMap(({ location }) => location ?? []);
    return this.offers ? ["any entity", ...rooms] : rooms;
  }

  compete(): void {
    const { isHandover, offersNoChoice } = this.block;
    this.tickets = offersNoChoice ? [this.#enlist(this.options[0] as Option)] : this.#enlistEverywhere();
    if (isHandover) this.offers = offersOf(this);
    // To await a call is to wait for a partner, and not for room.
    setActivity(this.task, isHandover ? "waiting" : "blocked");
  }

  #enlistEverywhere(): Ticket<Claim>[] {
    return optionsNeedingRoom(this).map((option) => this.#enlist(option));
  }

  #enlist(option: Option): Ticket<Claim> {
    const ticket = enqueue(this, option);
    option.location?.reconsiderPreemption();
    return ticket;
  }

  withdraw(): void {
    const { tickets, options } = this;
    if (tickets === undefined) return;
    for (let index = 0; index < tickets.length; index++) (tickets[index] as Ticket<Claim>).leave();
    if (this.offers !== undefined) this.#withdrawOffers(this.offers);
    for (let index = 0; index < options.length; index++) (options[index] as Option).location?.unsettle();
    this.tickets = undefined;
    setActivity(this.task, "waiting");
  }

  #withdrawOffers(offers: readonly Offer[]): void {
    for (const offer of offers) offer.withdraw();
    this.offers = undefined;
  }
}

function offersOf(claim: Claim): Offer[] {
  return claim.options.flatMap((option) => (option.line.fallback ? [] : new Offer(claim, option)));
}

function optionsNeedingRoom({ block, options }: Claim): readonly Option[] {
  return block.isHandover ? options.filter(({ line }) => line.fallback) : options;
}

/** Reserves a place by the block's rule, and notes it in the task. */
function reserve(task: Task, block: RoutingBlock, options: readonly Option[], order: number): boolean {
  const option = block.offersNoChoice ? options[0] : pickOption(task, block, options, order);
  if (option === undefined) return false;
  const { location, priority } = option;
  const unit = block.offersNoChoice
    ? location?.reserveUnit(priority, order)
    : location?.reserveGranted(priority, order);
  if (location !== undefined && unit === undefined) return false;
  task.option = option;
  task.target = unit;
  location?.entrance?.admit(task);
  return true;
}

/** Answers a call if there is one, and reserves a place if the entity needs one. Returns true if it can go. */
function secure(claim: Claim, given?: Answer): boolean {
  if (claim.block.isHandover && answerCall(claim, given)) return true;
  return reserve(claim.task, claim.block, claim.options, claim.order);
}

/** Returns true if there is a call, and the entity needs no place to answer it. */
function answerCall(claim: Claim, given: Answer | undefined): boolean {
  // A call that suits one who competes comes to it, so only others have to look.
  const answer = given ?? (claim.tickets ? undefined : findCall(claim));
  if (!answer) return false;
  const { task, block } = claim;
  claim.withdraw();
  task.pickup = answer.posting.take();
  if (!block.onward) {
    task.option = answer.option;
    return true;
  }
  claim.block = block.onward;
  claim.options = [answer.option];
  return false;
}

/** Claims a destination of the block. Returns true if the caller must yield until it has one. */
export function seekDestination(task: Task, block: RoutingBlock): boolean {
  const entity = entityOf(task);
  const options = openOptions(task, block);
  if (block.rule === "cont") {
    task.option = options[0];
    return false;
  }
  const order = task.sim.nextOrder();
  if (entity.isYielding) yieldIfReturning(entity, options);
  const departures = entity.place?.departures;
  const head = departures?.lineFor(task).first;
  const isBehind = head !== undefined && !departures?.overtakes(task, head);
  if (!isBehind && !block.isHandover && reserve(task, block, options, order)) return false;

  const claim = task.claim?.renew(block, options, order) ?? new Claim(task, block, options, order);
  task.claim = claim;
  if (!isBehind && block.isHandover && secure(claim)) return false;
  task.awaiting = claim;
  task.site = block.row.site;
  claim.turn = departures?.add(claim);
  if (isBehind) return true;
  head?.item.withdraw();
  claim.compete();
  return true;
}

/** A victim that asks for the location it is losing would otherwise wait for its own place. */
function yieldIfReturning(entity: Entity, options: readonly Option[]): void {
  if (options.some(({ location }) => location === entity.place?.location)) entity.place?.unseat(entity);
}

/** Serves a competing claim if one of its destinations has room for it, or if it is given a call to answer. */
export function tryToServe(claim: Claim, answer?: Answer): boolean {
  if (!serve(claim, answer)) return false;
  const departures = claim.turn?.line;
  while (departures?.first !== undefined && serve(departures.first.item));
  return true;
}

/** One that cannot go yet competes from now on. */
function serve(claim: Claim, answer?: Answer): boolean {
  if (!secure(claim, answer)) {
    if (claim.tickets === undefined) claim.compete();
    return false;
  }
  claim.withdraw();
  claim.turn?.leave();
  wake(claim.task);
  return true;
}
