// Where entities routed by JOIN, LOAD or SEND meet the statements that call for them. Both sides are filed by what is
// asked for, so neither is searched, except with the part of an IFF condition that is more than an equality.

import { precedes } from "../../kernel/priority.js";
import { Ticket, WaitingLine } from "../../kernel/waiting-line.js";
import type { Actor, Field, Obstacle } from "../../plant/actor.js";
import { type Chooser, type Claim, type Enlistment, outputOf, secure, tryToServe } from "../../plant/claims.js";
import { type Activity, entityOf, waiting } from "../../plant/entity.js";
import type { Location } from "../../plant/location.js";
import type { Leg, Pickup } from "../../plant/records.js";
import { Choice, namesOf, withdrawEverywhere } from "../routing/choice.js";

/** The routing rules under which an entity waits to be called for. */
export type Handover = "join" | "load" | "send";

/** What a call selects by: nothing, the type's name index, or the attribute with this index. */
export type Selector = "any" | "type" | number;

export interface Terms {
  readonly key: Selector;
  readonly value: number;
  readonly test?: Field | undefined;
  readonly priority: number;
}

class Bucket {
  readonly offers = new WaitingLine<Offer>();
  readonly calls = new WaitingLine<Call>();

  constructor(
    readonly index: Index,
    readonly value: number,
  ) {}

  /** There is no end to the values of an attribute, so those buckets do not stay. */
  dropIfEmpty(): void {
    if (typeof this.index.key !== "number" || this.offers.first || this.calls.first) return;
    this.index.buckets.delete(this.value);
  }
}

class Index {
  readonly buckets = new Map<number, Bucket>();
  #latest: Bucket | undefined = undefined;

  constructor(readonly key: Selector) {}

  /** What an entity on this leg is filed under. */
  valueFor(task: Actor, leg: Leg): number {
    const { key } = this;
    if (typeof key === "number") return entityOf(task).attributes[key] as number;
    return key === "type" ? outputOf(task, leg).index : 0;
  }

  find(value: number): Bucket | undefined {
    if (typeof this.key === "number") return this.buckets.get(value);
    if (this.#latest?.value !== value) this.#latest = this.buckets.get(value);
    return this.#latest;
  }

  open(value: number): Bucket {
    let bucket = this.find(value);
    if (bucket === undefined) {
      bucket = new Bucket(this, value);
      this.buckets.set(value, bucket);
    }
    return bucket;
  }
}

/** Evaluates an IFF condition on a candidate, under the given name. */
export function passes(test: Field, task: Actor, type = entityOf(task).type): boolean {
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

/** The offers and calls of one rule, at each destination. */
export class Docks {
  /** By the location's index. Every offer is in each of its indexes: the first, and any that a call has needed. */
  readonly indexes: (Index[] | undefined)[] = [];
  readonly spareOffers: Offer[] = [];
  /** Calls that still want more. */
  openCalls = 0;

  constructor(readonly rule: Handover) {}

  at({ index }: Location): Index[] {
    this.indexes[index] ??= [new Index(this.rule === "load" ? "any" : "type")];
    return this.indexes[index];
  }

  indexBy(location: Location, key: Selector): Index {
    const indexes = this.at(location);
    for (const index of indexes) if (index.key === key) return index;
    const index = new Index(key);
    const all = indexes[0]?.find(0)?.offers;
    for (let ticket = all?.first; ticket; ticket = ticket.behind) this.file(ticket.item.claim, ticket.item.leg, index);
    indexes.push(index);
    return index;
  }

  file(claim: Claim, leg: Leg, index: Index): void {
    const bucket = index.open(index.valueFor(claim.task, leg));
    const offer = this.spareOffers.pop() ?? new Offer(this, claim, leg, bucket);
    offer.claim = claim;
    offer.leg = leg;
    offer.bucket = bucket;
    offer.next = claim.enlistments;
    claim.enlistments = offer;
    bucket.offers.insert(offer.ticket, leg.priority, claim.order);
  }
}

export function addDocks(rule: Handover): Docks {
  return new Docks(rule);
}

/** A claim's wait for a call from one of its destinations, in one index. */
export class Offer implements Enlistment {
  readonly ticket = new Ticket<Offer>(this);
  next: Enlistment | undefined = undefined;

  constructor(
    readonly docks: Docks,
    public claim: Claim,
    public leg: Leg,
    public bucket: Bucket,
  ) {}

  leave(): void {
    this.ticket.leave();
    this.bucket.dropIfEmpty();
    this.docks.spareOffers.push(this);
  }
}

/** A statement's place at a dock, for as long as it wants more. */
export class Call {
  /** Entities that have been found and are on their way to `pickup`. */
  inbound = 0;
  readonly test: Field | undefined;
  readonly bucket: Bucket;
  readonly ticket: Ticket<Call>;

  /** `wanted` entities are still to be found. Those that answer SEND have no `pickup`, and go to the location itself. */
  constructor(
    readonly docks: Docks,
    location: Location,
    { key, value, test, priority }: Terms,
    public wanted: number,
    readonly pickup: Pickup | undefined,
  ) {
    this.test = test;
    this.bucket = docks.indexBy(location, key).open(value);
    this.ticket = this.bucket.calls.add(this, priority, location.sim.nextOrder());
    docks.openCalls++;
  }

  /** Takes those who already wait, in their order. */
  collect(): void {
    const { test } = this;
    const { offers } = this.bucket;
    let ticket = offers.first;
    while (ticket !== undefined && this.wanted > 0) {
      const { claim, leg } = ticket.item;
      let next = ticket.behind;
      if (test === undefined || passes(test, claim.task, outputOf(claim.task, leg))) {
        while (next?.item.claim === claim) next = next.behind;
        this.take(claim, leg);
        tryToServe(claim);
      }
      ticket = test === undefined ? offers.first : next;
    }
  }

  /** From now on the claim is for this leg alone. */
  take(claim: Claim, leg: Leg): void {
    claim.withdraw();
    if (--this.wanted === 0) this.withdraw();
    this.inbound++;
    claim.task.pickup = this.pickup;
    claim.chooser = undefined;
    claim.leg = leg;
    claim.destination = this.pickup === undefined ? leg.location : undefined;
  }

  withdraw(): void {
    this.wanted = 0;
    if (this.ticket.line === undefined) return;
    this.ticket.leave();
    this.bucket.dropIfEmpty();
    this.docks.openCalls--;
  }
}

/** The rule of a block under JOIN, LOAD or SEND. */
export class AwaitingCall implements Chooser {
  constructor(
    readonly docks: Docks,
    readonly fallbacks: Choice | undefined,
  ) {}

  secure(claim: Claim): boolean {
    // A call that suits one who competes comes to it, so only others have to look.
    if (!claim.isCompeting && this.docks.openCalls > 0 && this.answerBestCall(claim)) return secure(claim);
    return this.fallbacks?.secure(claim) ?? false;
  }

  /** The call with the highest priority, and then the oldest, that the claim can answer at any of its destinations. */
  answerBestCall(claim: Claim): boolean {
    const { task, legs = [], order } = claim;
    let best: Ticket<Call> | undefined;
    let bestLeg: Leg | undefined;
    for (const leg of legs) {
      if (leg.line.fallback) continue;
      for (const index of this.docks.at(leg.location as Location)) {
        const bucket = index.find(index.valueFor(task, leg));
        // While a call collects, those who come to the head of their own queues must not pass the ones who wait.
        const mustFollow = precedes(bucket?.offers.first, leg.priority, order);
        let ticket = bucket?.calls.first;
        for (; ticket !== undefined && !precedes(best, ticket.priority, ticket.order); ticket = ticket.behind) {
          const { test } = ticket.item;
          if (test ? !passes(test, task, outputOf(task, leg)) : mustFollow) continue;
          if (ticket !== best) bestLeg = leg;
          best = ticket;
          break;
        }
      }
    }
    best?.item.take(claim, bestLeg as Leg);
    return best !== undefined;
  }

  /** To await a call is to wait for a partner, and not for room. */
  enlist(claim: Claim): Activity {
    const { docks } = this;
    this.fallbacks?.enlist(claim);
    for (const leg of claim.legs ?? []) {
      if (!leg.line.fallback) for (const index of docks.at(leg.location as Location)) docks.file(claim, leg, index);
    }
    return waiting;
  }

  withdraw(claim: Claim): void {
    withdrawEverywhere(claim);
  }

  describe(claim: Claim): string {
    const { rule } = this.docks;
    const names = namesOf((claim.legs ?? []).filter(({ line }) => !line.fallback));
    const call = `a ${rule.toUpperCase()} ${rule === "send" ? "to" : "from"} ${names}`;
    return [call, this.fallbacks?.describe(claim)].filter(Boolean).join(", or ");
  }

  obstacles(claim: Claim): Obstacle[] {
    return ["any entity", ...(this.fallbacks?.obstacles(claim) ?? [])];
  }
}

export function awaitCall(docks: Docks, fallbacks?: Choice): Chooser {
  return new AwaitingCall(docks, fallbacks);
}

/** The ALT and BACKUP lines of such a block. */
export function fallbacksOnly(): Choice {
  return new Choice(undefined, true);
}
