// Where entities routed by JOIN, LOAD or SEND meet the statements that call for them. Both sides are filed by what is
// asked for, so neither is searched, except with the part of an IFF condition that is more than an equality.
import type { Claim } from "../flow/claims.js";
import { type EntityType, entityOf } from "../flow/entity.js";
import type { Location } from "../flow/location.js";
import type { Handover, Option } from "../flow/records.js";
import { precedes } from "../kernel/priority.js";
import type { Field, Pickup, Task } from "../kernel/task.js";
import { type Ticket, WaitingLine } from "../kernel/waiting-line.js";

/** What a call selects by: nothing, the type's name index, or the attribute with this index. */
export type Key = "any" | "type" | number;

export interface Call {
  readonly key: Key;
  readonly value: number;
  readonly test: Field | undefined;
  readonly priority: number;
  /** Entities that are still to be found. */
  wanted: number;
  /** Hears of each that is found. Returns who takes delivery, or nothing for SEND. */
  found(): Pickup | undefined;
}

export interface Answer {
  readonly option: Option;
  readonly posting: Posting;
}

class Bucket {
  readonly offers = new WaitingLine<Offer>();
  readonly postings = new WaitingLine<Posting>();

  constructor(
    readonly index: Map<number, Bucket>,
    readonly value: number,
  ) {}

  dropIfEmpty(): void {
    if (!this.offers.first && !this.postings.first) this.index.delete(this.value);
  }
}

function bucketOf(index: Map<number, Bucket>, value: number): Bucket {
  const bucket = index.get(value) ?? new Bucket(index, value);
  index.set(value, bucket);
  return bucket;
}

/** An entity is known by the name that its routing line gives it. */
function outputOf(task: Task, { line }: Option): EntityType {
  return line.output ?? entityOf(task).type;
}

function valueUnder(key: Key, task: Task, option: Option): number {
  if (key === "any") return 0;
  return key === "type" ? outputOf(task, option).index : (entityOf(task).attributes[key] as number);
}

/** Evaluates an IFF condition on a candidate, under the given name. */
export function passes(test: Field, task: Task, type = entityOf(task).type): boolean {
  const { sim } = task;
  const entity = entityOf(task);
  const [running, own] = [sim.current, entity.type];
  sim.current = task;
  entity.type = type;
  const result = test(task);
  entity.type = own;
  sim.current = running;
  return result !== 0;
}

/** The offers and calls of one rule at one destination. */
export class Dock {
  /** Every offer is in each index. The first is there from the start, and others are made when a call needs them. */
  readonly indexes = new Map<Key, Map<number, Bucket>>();

  constructor(rule: Handover) {
    this.indexes.set(rule === "load" ? "any" : "type", new Map());
  }

  indexBy(key: Key): Map<number, Bucket> {
    let index = this.indexes.get(key);
    if (index) return index;
    index = new Map();
    this.indexes.set(key, index);
    const all = this.indexes.get("any")?.get(0)?.offers;
    for (let ticket = all?.first; ticket; ticket = ticket.behind) ticket.item.file(key, index);
    return index;
  }
}

function dockOf({ docks }: Location, rule: Handover): Dock {
  docks[rule] ??= new Dock(rule);
  return docks[rule];
}

/** A claim's wait for a call from one of its destinations. */
export class Offer {
  #filings: readonly { readonly bucket: Bucket; readonly ticket: Ticket<Offer> }[] = [];

  constructor(
    readonly claim: Claim,
    readonly option: Option,
  ) {
    const { indexes } = dockOf(option.location as Location, claim.block.rule as Handover);
    for (const [key, index] of indexes) this.file(key, index);
  }

  file(key: Key, index: Map<number, Bucket>): void {
    const { claim, option } = this;
    const bucket = bucketOf(index, valueUnder(key, claim.task, option));
    this.#filings = this.#filings.concat({ bucket, ticket: bucket.offers.add(this, option.priority, claim.order) });
  }

  withdraw(): void {
    for (const { bucket, ticket } of this.#filings) {
      bucket.offers.remove(ticket);
      bucket.dropIfEmpty();
    }
  }
}

/** A call's place at a dock, for as long as it wants more. */
export class Posting {
  readonly #bucket: Bucket;
  #ticket: Ticket<Posting> | undefined;

  constructor(
    readonly call: Call,
    location: Location,
    rule: Handover,
  ) {
    this.#bucket = bucketOf(dockOf(location, rule).indexBy(call.key), call.value);
    this.#ticket = this.#bucket.postings.add(this, call.priority, location.sim.nextOrder());
  }

  /** Has `serve` take those who already wait, in their order. */
  collect(serve: (claim: Claim, answer: Answer) => void): void {
    const { call } = this;
    const { offers } = this.#bucket;
    let ticket = offers.first;
    while (ticket && call.wanted > 0) {
      const { claim, option } = ticket.item;
      let next = ticket.behind;
      if (!call.test || passes(call.test, claim.task, outputOf(claim.task, option))) {
        while (next?.item.claim === claim) next = next.behind;
        serve(claim, { option, posting: this });
      }
      ticket = call.test ? next : offers.first;
    }
  }

  /** Counts one entity as found. */
  take(): Pickup | undefined {
    if (--this.call.wanted === 0) this.withdraw();
    return this.call.found();
  }

  withdraw(): void {
    if (!this.#ticket) return;
    this.#bucket.postings.remove(this.#ticket);
    this.#bucket.dropIfEmpty();
    this.#ticket = undefined;
  }
}

/** The call with the highest priority, and then the oldest, that a claim can answer at any of its destinations. */
export function findCall({ task, block, options, order }: Claim): Answer | undefined {
  let best: Ticket<Posting> | undefined;
  let answer: Answer | undefined;
  for (const option of options) {
    if (option.line.fallback) continue;
    for (const [key, index] of dockOf(option.location as Location, block.rule as Handover).indexes) {
      const bucket = index.get(valueUnder(key, task, option));
      // While a call collects, those who come to the head of their own queues must not pass the ones who wait.
      const isBehind = precedes(bucket?.offers.first, option.priority, order);
      let ticket = bucket?.postings.first;
      for (; ticket && !precedes(best, ticket.priority, ticket.order); ticket = ticket.behind) {
        const { test } = ticket.item.call;
        if (test ? !passes(test, task, outputOf(task, option)) : isBehind) continue;
        if (ticket !== best) answer = { option, posting: ticket.item };
        best = ticket;
        break;
      }
    }
  }
  return answer;
}
