// Who is next to enter a location, where that is not simply the head of one line: it has a rule of admission, or some
// may enter only on a condition. Those who share a condition and a standing share a line, whose head speaks for it.

import { log } from "../../../../math/index.js";
import { precedes } from "../../kernel/priority.js";
import { streamOf } from "../../kernel/streams.js";
import { KeyedLine, type Ticket } from "../../kernel/waiting-line.js";
import type { Actor } from "../../plant/actor.js";
import type { Claim } from "../../plant/claims.js";
import { attach, type Door } from "../../plant/hooks.js";
import type { Location, LocationUnit } from "../../plant/location.js";
import type { ActorKey, AdmitRule } from "./decisions.js";

/** A condition of entry. Whatever makes it hold must unsettle the location. */
export class Gate {
  /** By source, under the rules that look at it. */
  readonly lines = new Map<Location | LocationUnit | undefined, KeyedLine<Claim>>();

  constructor(readonly isOpen: () => boolean) {}
}

function sourceOf({ here }: Actor): Location | undefined {
  return here?.location;
}

class Entrance implements Door {
  readonly #location: Location;
  readonly #rule: AdmitRule;
  readonly #key: ActorKey | undefined;
  /** The key of an attribute of the source, which is read when the choice is made. */
  sourceKey: ActorKey | undefined = undefined;
  readonly #gates = new Map<unknown, Gate>();
  readonly #noGate = new Gate(() => true);
  /** The lines that may have somebody in them. */
  readonly #busy = new Map<KeyedLine<Claim>, Gate>();
  #lastSource: Location | undefined = undefined;
  /**
   * A random choice is a race: each waiter is due an exponential time after it joined, on a clock that moves on to each
   * winner. Such times have no memory, so all are equally likely at every turn. Each priority has its own race.
   */
  readonly #raceClocks = new Map<number, number>();

  constructor(location: Location, rule: AdmitRule = "oldest", key?: ActorKey) {
    this.#location = location;
    this.#rule = rule;
    this.#key = key;
  }

  gate(identity: unknown, create: () => Gate): Gate {
    const gate = this.#gates.get(identity) ?? create();
    this.#gates.set(identity, gate);
    return gate;
  }

  insert(ticket: Ticket<Claim>, priority: number, gate = this.#noGate): void {
    const claim = ticket.item;
    if (gate === this.#noGate && this.#rule === "oldest") {
      this.#location.waiting.insert(ticket, priority, claim.order);
      return;
    }
    const bySource = this.#rule === "fullest" || this.#rule === "last_used";
    const source = this.sourceKey ? claim.task.here : bySource ? sourceOf(claim.task) : undefined;
    const line = gate.lines.get(source) ?? new KeyedLine<Claim>((item, rank) => this.#keyFor(item, rank));
    gate.lines.set(source, line);
    this.#busy.set(line, gate);
    line.insert(ticket, priority, claim.order);
  }

  get front(): Ticket<Claim> | undefined {
    let best = this.#location.waiting.first;
    for (const [line, gate] of this.#busy) {
      const { first } = line;
      if (!first) this.#busy.delete(line);
      else if ((!best || this.#isBefore(first, best)) && gate.isOpen()) best = first;
    }
    return best;
  }

  /** Whether somebody goes before a request of this rank. */
  holdsBack(priority: number, order: number): boolean {
    const { front } = this;
    if (this.#rule === "oldest" || front?.priority !== priority) return precedes(front, priority, order);
    return front.order !== order;
  }

  /** A routed entity is about to be given a place. */
  admit(task: Actor): void {
    const front = this.#rule === "random" ? this.front : undefined;
    if (front?.item.task === task) this.#raceClocks.set(front.priority, front.key);
    this.#lastSource = sourceOf(task);
  }

  #keyFor({ task }: Claim, priority: number): number {
    if (this.#rule !== "random") return this.#key?.(task) ?? 0;
    return (this.#raceClocks.get(priority) ?? 0) - log(streamOf(task.sim, 1).next());
  }

  #isBefore(left: Ticket<Claim>, right: Ticket<Claim>): boolean {
    return (
      (right.priority - left.priority || this.#standing(left) - this.#standing(right) || left.order - right.order) < 0
    );
  }

  #standing(ticket: Ticket<Claim>): number {
    const source = sourceOf(ticket.item.task);
    if (this.#rule === "fullest") return source?.spareCapacity ?? 0;
    if (this.#rule === "last_used") return source === this.#lastSource ? 0 : 1;
    return this.sourceKey?.(ticket.item.task) ?? ticket.key;
  }
}

export function admitBy(location: Location, rule: AdmitRule, key?: ActorKey): void {
  attach(location, "door", new Entrance(location, rule, key));
}

export function admitBySource(location: Location, rule: "highest" | "lowest", attribute: number): void {
  const entrance = new Entrance(location, rule);
  entrance.sourceKey = ({ here }) => (rule === "highest" ? -1 : 1) * (here?.attributes[attribute] ?? 0);
  attach(location, "door", entrance);
}

export function entranceOf(location: Location): Entrance {
  location.door ??= new Entrance(location);
  return location.door as Entrance;
}
