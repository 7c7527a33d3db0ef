import type { Decision, Expression, Flag, Name, Node, Time } from "./expressions.js";
import type { Logic } from "./statements.js";

/** Of a resource. Without `on`, it has only `pickup`, `deposit` and `pick`. */
export interface MotionClauses {
  readonly on?: Name;
  readonly home?: Name;
  readonly returnHome?: Flag;
  readonly offShiftNode?: Name;
  readonly breakNode?: Name;
  readonly speed?: Expression;
  readonly fullSpeed?: Expression;
  readonly accelerate?: Expression;
  readonly decelerate?: Expression;
  readonly pickup?: Time;
  readonly deposit?: Time;
  readonly pick?: Decision<"first" | "nearest" | "least_used" | "longest_idle">;
}

export interface ResourceAtNode {
  readonly resource: Name;
  readonly node: Name;
}

export type MotionDeclaration =
  | Node<"work_search", ResourceAtNode & { isExclusive: boolean; locations: readonly Name[] }>
  | Node<"park_search", ResourceAtNode & { nodes: readonly Name[] }>
  | Node<"node_entry" | "node_exit", ResourceAtNode & { body: Logic }>;
