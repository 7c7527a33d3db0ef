import type { TimeUnit } from "../../runtime/kernel/time.js";
import type { Place } from "../token.js";
import type { Expression, Node } from "./expressions.js";

export interface Rate {
  readonly amount: Expression;
  readonly per: TimeUnit;
  readonly span: Place;
}

export type CostStatement =
  | Node<"incEntCost" | "incLocCost", { amount: Expression }>
  | Node<"incResCost", { amount: Expression; resource: Expression | undefined }>
  | Node<"setRate", { resource: Expression; rate: Expression; unit: Expression | "all" }>;
