import { type Awaited, type Task, wake } from "../kernel/task.js";
import type { Ticket } from "../kernel/waiting-line.js";
import { type Entity, entityOf, setActivity } from "./entity.js";
import type { Location } from "./location.js";
import type { Option, RoutingBlock } from "./records.js";
import { openOptions, pickOption } from "./rules.js";

/** A blocked entity's request for a place at any of its destinations. */
export class Claim implements Awaited {
  /** One in the line of each destination, while it competes. */
  tickets: Ticket<Claim>[] | undefined = undefined;
  /** Its place among the departures of its own location, if that has a discipline. */
  turn: Ticket<Claim> | undefined = undefined;
  /** The entity that runs preemption logic on its account. */
  evicted: Entity | undefined = undefined;

  constructor(
    readonly task: Task,
    readonly block: RoutingBlock,
    readonly options: readonly Option[],
    readonly order: number,
  ) {}

  describe(): string {
    if (!this.tickets) return "its turn to leave";
    return `room at ${[...new Set(this.options.map(({ location }) => location?.name))].join(" or ")}`;
  }

  obstacles(): (Location | Task)[] {
    const head = this.turn?.line.first?.item;
    return head && head !== this ? [head.task] : this.options.flatMap(({ location }) => location ?? []);
  }

  compete(): void {
    // No option is EXIT here, which always has room.
    this.tickets = this.options.map(({ location, priority }) => {
      const ticket = (location as Location).waiting.add(this, priority, this.order);
      location?.reconsiderPreemption();
      return ticket;
    });
    setActivity(this.task, "blocked");
  }

  withdraw(): void {
    if (!this.tickets) return;
    for (const ticket of this.tickets) ticket.line.remove(ticket);
    for (const { location } of this.options) location?.unsettle();
    this.tickets = undefined;
    setActivity(this.task, "waiting");
  }
}

/** Reserves a place by the block's rule, and notes it in the task. */
function reserve(task: Task, block: RoutingBlock, options: readonly Option[], order: number): boolean {
  const option = pickOption(task, block, options, order);
  if (!option) return false;
  task.option = option;
  task.target = option.location?.unitFor(option.priority, order);
  task.target?.reserve();
  return true;
}

/** Claims a destination of the block. Returns true if the caller must yield until it has one. */
export function seekDestination(task: Task, block: RoutingBlock): boolean {
  const entity = entityOf(task);
  const options = openOptions(task, block);
  const order = task.sim.nextOrder();
  // A victim that asks for the location it is losing would otherwise wait for its own place.
  if (entity.isYielding && options.some(({ location }) => location === entity.place?.location)) {
    entity.place?.unseat(entity);
  }
  const discipline = entity.place ? entity.place.location.discipline : "none";
  const departures = discipline === "none" ? undefined : entity.place?.departures;
  const head = departures?.first;
  const isBehind = head !== undefined && discipline === "fifo";
  if (!isBehind && reserve(task, block, options, order)) return false;

  const claim = new Claim(task, block, options, order);
  task.awaiting = claim;
  task.site = block.row.site;
  claim.turn = departures?.add(claim, 0, discipline === "lifo" ? -order : order);
  if (isBehind) return true;
  head?.item.withdraw();
  claim.compete();
  return true;
}

/** Serves a waiting claim if one of its destinations has room for it. */
export function tryToServe(claim: Claim): boolean {
  if (!serve(claim)) return false;
  const departures = claim.turn?.line;
  while (departures?.first) {
    const next = departures.first.item;
    if (serve(next)) continue;
    next.compete();
    break;
  }
  return true;
}

function serve(claim: Claim): boolean {
  if (!reserve(claim.task, claim.block, claim.options, claim.order)) return false;
  claim.withdraw();
  claim.turn?.line.remove(claim.turn);
  wake(claim.task);
  return true;
}
