// Where logic runs decides what it may contain.

/** What a construct needs from the logic around it. */
export type Ability =
  /** Variables and arrays. */
  | "data"
  /** A built model: the system functions, ACTIVATE and STOP. */
  | "system"
  | "log"
  | "observe"
  | "wait"
  /** WAIT UNTIL, which all logic that can wait has. */
  | "watch"
  /** Capturing and freeing resources, and asking what is owned. */
  | "capture"
  | "holdings"
  | "entity"
  | "location"
  | "route"
  | "move"
  /** MOVE along a queue or a conveyor. Move logic has it for a subroutine's MOVE FOR, which may be either. */
  | "travel"
  /** The statements and functions about an entity's costs, and SETRATE. */
  | "costs"
  | "rates"
  | "preemption"
  /** The statements that make, merge and batch entities where they are. */
  | "assemble"
  /** ORDER and SEND. */
  | "dispatch"
  | "down"
  /** The statements that save or restart the figures. */
  | "report"
  /** Asking about the node just left; about the one ahead. */
  | "nodeEntry"
  | "nodeExit"
  /** SKIP, and asking whose shift it is; changing and asking about an absence that has begun. */
  | "shift"
  | "absence"
  /** Asking about the downtime that is running; about the resource that it keeps down. */
  | "downtime"
  | "resource";

export interface Context {
  /** Completes "... cannot be used in". */
  readonly description: string;
  readonly abilities: ReadonlySet<Ability>;
  /** Whether a typed subroutine that is called as a statement is a WAIT. */
  readonly waitsOnResults: boolean;
}

function context(description: string, abilities: readonly Ability[], { waitsOnResults = false } = {}): Context {
  const implied: Ability[] = abilities.includes("wait") ? ["watch"] : [];
  return { description, abilities: new Set([...abilities, ...implied]), waitsOnResults };
}

const general = ["data", "system", "log", "observe"] as const;
const ofEntity = [...general, "entity", "location", "holdings"] as const;
/** What logic has while the model runs, and fields do not. */
const acting = ["dispatch", "down", "report"] as const;
const operation = [...ofEntity, ...acting, "wait", "capture", "route", "assemble", "costs"] as const;
const downtime = [...general, ...acting, "wait", "capture", "holdings", "downtime"] as const;
const shift = [...downtime, "location", "resource", "shift"] as const;

export const contexts = {
  size: context("the size of an array", []),
  constant: context("the values of an array, a distribution or a table", []),
  setup: context("a value that is fixed before the run", ["data"]),
  initialization: context("initialization logic", ["data", "system", "dispatch", "report", "rates"]),
  termination: context("termination logic", ["data", "system", "dispatch", "report", "observe"]),
  activated: context("an activated subroutine", [...general, ...acting, "wait"]),
  arrivalField: context("a field of an arrival", general),
  arrival: context("arrival logic", [...ofEntity, ...acting]),
  operation: context("operation logic", [...operation, "travel"], { waitsOnResults: true }),
  preemption: context("preemption logic", [...operation, "preemption"], { waitsOnResults: true }),
  routingField: context("a routing field", ofEntity),
  entitySpeed: context("the speed of an entity", ofEntity),
  candidate: context("the condition after IFF", ofEntity),
  move: context("move logic", [...ofEntity, ...acting, "wait", "capture", "move", "travel", "costs"]),
  pathTime: context("the time of a path", general),
  motion: context("the speed or acceleration of a resource", [...general, "resource"]),
  handling: context("`full_speed`, `pickup` or `deposit`", ofEntity),
  nodeEntry: context("node entry logic", [...general, ...acting, "watch", "resource", "nodeEntry"]),
  nodeExit: context("node exit logic", [...general, ...acting, "watch", "resource", "nodeExit"]),
  locationDowntimeField: context("a field of a downtime", [...general, "location"]),
  resourceDowntimeField: context("a field of a resource's downtime", [...general, "resource"]),
  locationDowntime: context("downtime logic", [...downtime, "location"], { waitsOnResults: true }),
  changeover: context("setup logic", [...downtime, "location", "entity"], { waitsOnResults: true }),
  resourceDowntime: context("a resource's downtime logic", [...downtime, "resource"], { waitsOnResults: true }),
  beforeAbsence: context("the logic before a break or the end of a shift", shift, { waitsOnResults: true }),
  absence: context("off-shift or break logic", [...shift, "absence"], { waitsOnResults: true }),
} as const;
