// Visits a whole tree, for the passes that care about a few kinds of node wherever they are.
import type {
  CalendarBlock,
  Declaration,
  Expression,
  Holiday,
  Moment,
  NetworkRow,
  ResourceList,
  RoutingLine,
  ShiftSection,
  Statement,
} from "./tree.js";

/** Everything in a tree that has a `kind`. Statements and rules share a few kinds, such as `if`. */
type AnyNode =
  | Declaration
  | Statement
  | Expression
  | ResourceList
  | NonNullable<RoutingLine["rule"]>
  | Moment
  | CalendarBlock
  | Holiday
  | ShiftSection
  | NetworkRow;

/** Visits each node before those inside it. */
export function walk(part: object, visit: (node: AnyNode) => void): void {
  // Names and places hold no nodes, although a name has the `kind` of its token.
  if ("key" in part || "start" in part) return;
  if ("kind" in part) visit(part as AnyNode);
  for (const inner of Array.isArray(part) ? part : Object.values(part)) {
    if (typeof inner === "object") walk(inner, visit);
  }
}
