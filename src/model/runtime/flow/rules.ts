// Routing rules act in two steps: which lines are open to an entity, decided once, and which of those it takes,
// decided whenever there is room.
import { Fault } from "../kernel/fault.js";
import type { Task } from "../kernel/task.js";
import { toPriority } from "../logic/arithmetic.js";
import { streamOf } from "../logic/streams.js";
import type { Option, RoutingBlock, RoutingLine } from "./records.js";

/** Three lines of 0.333 pass. */
export const probabilityTolerance = 0.0011;

export function openOptions(task: Task, block: RoutingBlock): readonly Option[] {
  const { rule, fixed, row } = block;
  if (rule !== "if" && rule !== "probability") return fixed ? fixed.all : row.lines.map((line) => toOption(task, line));
  const chosen = rule === "if" ? firstTrueLine(task, block) : drawLine(task, block);
  return fixed?.each[chosen] ?? [toOption(task, row.lines[chosen] as RoutingLine)];
}

function toOption(task: Task, line: RoutingLine): Option {
  const { destination, priority, site } = line;
  return {
    line,
    location: typeof destination === "function" ? destination(task) : destination,
    priority: typeof priority === "function" ? toPriority(priority(task), site) : priority,
  };
}

function firstTrueLine(task: Task, { row }: RoutingBlock): number {
  const chosen = row.lines.findIndex(({ test }) => test?.(task));
  if (chosen < 0) throw new Fault("no-true-condition", `No condition of routing ${row.number} is true.`, row.site);
  return chosen;
}

function drawLine(task: Task, { row }: RoutingBlock): number {
  const draw = streamOf(task.sim, 1).next();
  let sum = 0;
  let chosen = 0;
  for (let index = 0; index < row.lines.length; index++) {
    const { test, site } = row.lines[index] as RoutingLine;
    const probability = test?.(task) ?? 0;
    if (probability < 0) throw new Fault("invalid-probability", `A probability cannot be ${probability}.`, site);
    if (probability > 0 && draw >= sum) chosen = index;
    sum += probability;
  }
  if (Math.abs(sum - 1) <= probabilityTolerance) return chosen;
  const reason = `The probabilities of routing ${row.number} add up to ${Number(sum.toPrecision(12))}, not 1.`;
  throw new Fault("invalid-probability", reason, row.site);
}

function isAvailable({ location, priority }: Option, order: number): boolean {
  return !location || location.unitFor(priority, order) !== undefined;
}

/** The option that the block's rule prefers among those with room for a request of age `order`. */
export function pickOption(
  task: Task,
  block: RoutingBlock,
  options: readonly Option[],
  order: number,
): Option | undefined {
  switch (block.rule) {
    case "most":
      return roomiest(options, order);
    case "turn":
      return nextInTurn(block, options, order);
    case "random": {
      const available = options.filter((option) => isAvailable(option, order));
      if (available.length <= 1) return available[0];
      return available[Math.floor(streamOf(task.sim, 1).next() * available.length)];
    }
    case "first":
    case "if":
    case "probability":
      for (const option of options) if (isAvailable(option, order)) return option;
      return undefined;
  }
}

function roomiest(options: readonly Option[], order: number): Option | undefined {
  let best: Option | undefined;
  let most = 0;
  for (const option of options) {
    const room = option.location ? option.location.spareCapacity : Infinity;
    if (room > most && isAvailable(option, order)) {
      best = option;
      most = room;
    }
  }
  return best;
}

function nextInTurn(block: RoutingBlock, options: readonly Option[], order: number): Option | undefined {
  for (let offset = 0; offset < options.length; offset++) {
    const index = (block.turn + offset) % options.length;
    const option = options[index] as Option;
    if (!isAvailable(option, order)) continue;
    block.turn = index + 1;
    return option;
  }
  return undefined;
}
