// What the operators, functions and comparisons of a formula mean.
import { exp, log } from "../../math/index.js";

export type Operation = (...operands: number[]) => number;

/** Numbers that are this close, relatively, are equal on paper. */
const tolerance = 1e-12;

/** 0 where only rounding is left, as in `1 - 0.9 - 0.1`. Whole numbers have none. */
function difference(left: number, right: number): number {
  const gap = left - right;
  const areWhole = Number.isSafeInteger(left) && Number.isSafeInteger(right);
  return !areWhole && Math.abs(gap) < tolerance * Math.min(Math.abs(left), Math.abs(right)) ? 0 : gap;
}

export const additions = new Map<string, Operation>([
  ["+", (left, right) => difference(left, -right)],
  ["-", difference],
]);

export const multiplications = new Map<string, Operation>([
  ["*", (left, right) => left * right],
  ["/", (left, right) => left / right],
]);

export const functions = new Map<string, Operation>([
  ["abs", Math.abs],
  ["exp", exp],
  ["ln", log],
  ["max", Math.max],
  ["min", Math.min],
  ["sqrt", Math.sqrt],
]);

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
