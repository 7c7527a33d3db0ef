import type { Expression, Flag, Name, Node, Time } from "./expressions.js";

/** It has a `length` or a `time`, as all of its network do, and no `factor` with a `time`. */
export type Segment = Node<
  "path",
  { from: Name; to: Name; length?: Expression; time?: Time; factor?: Expression; oneway?: Flag }
>;

export type NetworkRow =
  | Segment
  | Node<"node", { node: Name; limit?: Expression }>
  | Node<"interface", { locations: readonly Name[]; node: Name }>
  | Node<"map", { from: Name; to: Name; destinations: readonly Name[] | undefined }>;

/** The rows are in the order written, which numbers the nodes. */
export type NetworkDeclaration = Node<"network", { name: Name; isPassing: boolean; rows: readonly NetworkRow[] }>;

export type DistanceUnitDeclaration = Node<"distance_unit", { unit: "ft" | "m" }>;
