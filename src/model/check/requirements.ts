// What each kind of statement needs, and what messages call it.
import type * as tree from "../syntax/tree.js";
import type { Ability } from "./contexts.js";

/** What a statement needs of the logic around it, where its kind alone tells that. */
export const requirements: Partial<Record<tree.Statement["kind"], Ability>> = {
  wait: "wait",
  waitUntil: "watch",
  get: "capture",
  jointlyGet: "capture",
  use: "capture",
  free: "capture",
  route: "route",
  moveWith: "move",
  moveOn: "move",
  order: "dispatch",
  send: "dispatch",
  activate: "system",
  stop: "system",
  maparr: "system",
  assignVariable: "system",
  down: "down",
  endWarmup: "report",
  resetStats: "report",
  report: "report",
  log: "log",
  observe: "observe",
  write: "data",
  writeline: "data",
  xwrite: "data",
  read: "data",
  reset: "data",
  close: "data",
  skip: "shift",
  priority: "absence",
  incEntCost: "costs",
  incLocCost: "costs",
  incResCost: "costs",
  setRate: "rates",
};

/** What messages call a statement, where that is not its kind. */
const spellings: Partial<Record<tree.Statement["kind"], string>> = {
  waitUntil: "WAIT UNTIL",
  jointlyGet: "JOINTLY GET",
  moveWith: "MOVE WITH",
  moveOn: "MOVE ON",
  assignVariable: "VARIABLE()",
  endWarmup: "WARMUP",
  resetStats: "RESET STATS",
};

export function spell({ kind }: tree.Statement): string {
  return spellings[kind] ?? kind.toUpperCase();
}

/** A statement that needs one of these can be suspended, but for FREE. */
export const suspending: readonly Ability[] = ["wait", "watch", "capture", "route", "move", "travel", "assemble"];
