// What the comparisons of a constraint mean.
import { difference } from "../runtime/features/formulas/formula.js";

export const relations = ["<=", ">=", "<", ">", "="] as const;

export type Relation = (typeof relations)[number];

/** By how much the left side lies beyond the limit on the right. It is below 0 if there is room to spare. */
export function excessOf(left: number, relation: Relation, right: number): number {
  if (relation === "=") return Math.abs(difference(left, right));
  return relation[0] === "<" ? difference(left, right) : difference(right, left);
}

export function allows(relation: Relation, excess: number): boolean {
  return excess < 0 || (excess === 0 && relation.includes("="));
}
