// In ProModel each unit of a location has an index of its own, which shifts those of the locations after it.
import type { Problem } from "../../source/problem.js";
import { foldName } from "../runtime/kernel/names.js";
import type { Token } from "../syntax/token.js";
import type { Cell } from "./layout/line.js";
import * as problems from "./problems.js";

const operators = new Set("= <> < <= > >= + - * / [ ]".split(" "));

/** `shifted` are the first location with several units, and those after it. Finds the first use of an index. */
export function findUseOfIndex(tokens: readonly Token[], shifted: readonly Cell[]): Problem | undefined {
  const [first] = shifted;
  const later = new Set(shifted.slice(1).map(({ text }) => foldName(text)));
  const spells = (start: number, ...keys: string[]): boolean =>
    keys.every((key, at) => tokens[start + at]?.key === key);
  // The location where the entity is, whatever its index.
  const isHere = (start: number): boolean => spells(start, "loc", "(", "location", "(", ")", ")");
  const isOperator = (index: number): boolean => operators.has(tokens[index]?.key ?? "");
  const use = tokens.find(({ key, unit }, index) => {
    if (spells(index, "loc", "(")) return !isHere(index);
    if (spells(index, "location", "(", ")")) return !isHere(index - 2);
    const isOperand = (isOperator(index - 1) && !spells(index - 1, "]")) || isOperator(index + 1);
    return later.has(key) && unit === undefined && isOperand;
  });
  return first && use && problems.assumedOneIndex(use.span, first);
}
