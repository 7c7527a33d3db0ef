import type { Expression, Name, Node } from "./expressions.js";

/** Where a drawing puts a location; or, with a `node`, that node of the network `target`. */
export type PositionDeclaration = Node<
  "position",
  { target: Name; node: Name | undefined; x: Expression; y: Expression }
>;
