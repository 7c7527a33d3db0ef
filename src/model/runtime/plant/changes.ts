// What the plant tells a listener, such as the event log. Each call is a statement `sim.onChange?.(kind, subject)`,
// which an emitted module leaves out unless it keeps costs.
// A listener changes nothing, and keeps no entity or holding past its end.
import type { Site } from "../kernel/fault.js";
import type { Actor } from "./actor.js";
import type { Entity, EntityType } from "./entity.js";
import type { Location, LocationUnit } from "./location.js";
import type { Holding, ResourceUnit } from "./resource.js";
import type { Variable } from "./variable.js";

/** A traveller sets out along one segment of a network. With `from` equal to `to`, it stands at that node. */
export interface Crossing {
  readonly traveller: Entity | ResourceUnit;
  /** The names of the network and of two of its nodes. */
  readonly network: string;
  readonly from: string;
  readonly to: string;
  /** In ticks, as far as it is known now. */
  readonly duration: number;
}

/**
 * An entity starts or stops on a conveyor or in a queue with a length. Distances are shares of that length. It is
 * taken to close up behind the one ahead, and to follow it, without a further word.
 */
export interface Slide {
  readonly entity: Entity;
  /** Where its front is now, and where it would be after `duration` ticks with nobody ahead. */
  readonly from: number;
  readonly to: number;
  readonly duration: number;
  /** 0 in a queue. */
  readonly size: number;
}

export interface Refusal {
  readonly location: Location;
  readonly type: EntityType;
  readonly count: number;
}

type Change =
  /** Told after the change. "exit" is what the figures count as one, and "remove" is the entity's end. */
  | [kind: "create" | "seat" | "activity" | "rename" | "exit" | "remove", subject: Entity]
  /** Told before it. "depart" begins move logic, "land" ends the leg of a routing, and "displace" is a preemption. */
  | [kind: "unseat" | "depart" | "land" | "displace", subject: Entity]
  /** "seize" comes before the "surrender" that it causes. "occupy" comes again when a downtime reaches its node. */
  | [kind: "occupy" | "surrender" | "seize", subject: Holding]
  /** A unit of a location has gone down or come back, or a setup has begun or ended. */
  | [kind: "service" | "setup", subject: LocationUnit]
  /** The running logic is at a statement that may change something without waiting. */
  | [kind: "reach", subject: Site]
  /** An entity has come in by an arrival, a CREATE or an ORDER. A shell is about to let out its members. */
  | [kind: "originate" | "ungroup", subject: Entity]
  /** The `other` is the heir, the carrier, or the entity that ROUTE has sent away. */
  | [kind: "absorb" | "board" | "unload" | "stand in", subject: { readonly entity: Entity; readonly other: Entity }]
  /** An actor's entity is about to be split, and then one of its pieces has been made. */
  | [kind: "divide", subject: { readonly task: Actor; readonly pieces: number }]
  | [kind: "piece", subject: { readonly task: Actor; readonly entity: Entity }]
  /** It now waits for something else, which need not change its activity. */
  | [kind: "await", subject: Entity | undefined]
  | [kind: "assign", subject: Variable]
  | [kind: "refuse", subject: Refusal]
  | [kind: "cross", subject: Crossing]
  | [kind: "slide", subject: Slide]
  /** When the run ends: who began a deadlock and at what clock, and then all who are stuck, with its causes first. */
  | [kind: "knot", subject: { readonly entities: readonly Entity[]; readonly clock: number }]
  | [kind: "deadlock", subject: ReadonlySet<Entity>]
  /** An event is over. The subject is the entity whose logic ran last. */
  | [kind: "settle", subject: Entity | undefined];

export type Listener = (...change: Change) => void;
