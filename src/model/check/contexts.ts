// Where logic runs decides what it may contain.

/** What a construct needs from the logic around it. */
export type Ability =
  /** Variables and arrays. */
  | "data"
  /** A built model: the system functions, ACTIVATE and STOP. */
  | "system"
  | "log"
  | "wait"
  /** Capturing and freeing resources, and asking what is owned. */
  | "capture"
  | "holdings"
  | "entity"
  | "location"
  | "route"
  | "move"
  | "preemption";

export interface Context {
  /** Completes "... cannot be used in". */
  readonly description: string;
  readonly abilities: ReadonlySet<Ability>;
  /** Whether a typed subroutine that is called as a statement is a WAIT. */
  readonly waitsOnResults: boolean;
}

function context(description: string, abilities: readonly Ability[], { waitsOnResults = false } = {}): Context {
  return { description, abilities: new Set(abilities), waitsOnResults };
}

const general = ["data", "system", "log"] as const;
const ofEntity = [...general, "entity", "location", "holdings"] as const;
const operation = [...ofEntity, "wait", "capture", "route"] as const;
const downtime = [...general, "wait", "capture", "holdings"] as const;

export const contexts = {
  size: context("the size of an array", []),
  setup: context("a value that is fixed before the run", ["data"]),
  initialization: context("initialization logic", ["data", "system"]),
  termination: context("termination logic", ["data", "system"]),
  activated: context("an activated subroutine", [...general, "wait"]),
  arrivalField: context("a field of an arrival", general),
  arrival: context("arrival logic", ofEntity),
  operation: context("operation logic", operation, { waitsOnResults: true }),
  preemption: context("preemption logic", [...operation, "preemption"], { waitsOnResults: true }),
  routingField: context("a routing field", ofEntity),
  move: context("move logic", [...ofEntity, "wait", "capture", "move"]),
  locationDowntimeField: context("a field of a downtime", [...general, "location"]),
  resourceDowntimeField: context("a field of a resource's downtime", general),
  locationDowntime: context("downtime logic", [...downtime, "location"], { waitsOnResults: true }),
  resourceDowntime: context("a resource's downtime logic", downtime, { waitsOnResults: true }),
} as const;
