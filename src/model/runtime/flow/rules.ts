// Routing rules act in two steps: which lines are open to an entity, decided once, and which of those it takes,
// decided whenever there is room.
import { Fault } from "../kernel/fault.js";
import type { Task } from "../kernel/task.js";
import { toPriority } from "../logic/arithmetic.js";
import { streamOf } from "../logic/streams.js";
import { anyOf, longestEmpty } from "./decisions.js";
import type { Location } from "./location.js";
import { type Option, type RoutingBlock, type RoutingLine, withFallbacks } from "./records.js";

/** Three lines of 0.333 pass. */
export const probabilityTolerance = 0.0011;

export function openOptions(task: Task, block: RoutingBlock): readonly Option[] {
  const { rule, row } = block;
  if (rule !== "if" && rule !== "probability") return block.allOptions ?? toOptions(task, block.lines);
  const chosen = rule === "if" ? firstTrueLine(task, block) : drawLine(task, block);
  return block.lineOptions[chosen] ?? toOptions(task, withFallbacks(row.lines[chosen] as RoutingLine));
}

function toOptions(task: Task, lines: readonly RoutingLine[]): Option[] {
  return lines.map((line) => toOption(task, line));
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

function allAvailable(options: readonly Option[], order: number): Option[] {
  return options.filter((option) => isAvailable(option, order));
}

export function linesAbove(options: readonly Option[], option: Option): Option[] {
  return options.slice(0, options.indexOf(option));
}

/** The option that the block prefers among those with room for a request of age `order`. The caller must take it. */
export function pickOption(
  task: Task,
  block: RoutingBlock,
  options: readonly Option[],
  order: number,
): Option | undefined {
  return block.hasFallbacks ? pickWithFallbacks(task, block, options, order) : pickByRule(task, block, options, order);
}

function pickWithFallbacks(
  task: Task,
  block: RoutingBlock,
  options: readonly Option[],
  order: number,
): Option | undefined {
  const main = options.filter(({ line }) => !line.fallback);
  const isOpen = (option: Option): boolean =>
    option.line.fallback === "alt" || linesAbove(options, option).every(({ location }) => location?.isDown);
  return (
    pickByRule(task, block, main, order) ??
    options.slice(main.length).find((option) => isOpen(option) && isAvailable(option, order))
  );
}

function pickByRule(task: Task, block: RoutingBlock, options: readonly Option[], order: number): Option | undefined {
  switch (block.rule) {
    case "first":
    case "if":
    case "probability":
      for (const option of options) if (isAvailable(option, order)) return option;
      return undefined;
    case "most":
      return roomiest(options, order);
    case "turn":
    case "full":
      return nextInTurn(block, options, order);
    case "random":
      return anyOf(allAvailable(options, order), task.sim);
    case "lu":
      return longestEmpty(allAvailable(options, order), placeOf, roomAt);
    case "empty":
      return nextToFill(block, options, order);
    case "join":
    case "load":
    case "send":
    case "cont":
      return undefined;
  }
}

/** To the rule LU, EXIT has always been empty. */
function placeOf({ location }: Option): Pick<Location, "taken" | "vacatedAt"> {
  return location ?? { taken: 0, vacatedAt: 0 };
}

function roomAt({ location }: Option): number {
  return location ? location.spareCapacity : Infinity;
}

export function isOpenToFilling({ filling }: RoutingBlock, location: Location | undefined): boolean {
  return !location || location.taken === 0 || location === filling;
}

function nextToFill(block: RoutingBlock, options: readonly Option[], order: number): Option | undefined {
  if (block.filling?.spareCapacity === 0) block.filling = undefined;
  const open = allAvailable(options, order).filter(({ location }) => isOpenToFilling(block, location));
  const option = open.find(({ location }) => location && location === block.filling) ?? open[0];
  if (!option) return undefined;
  block.filling = roomAt(option) > 1 ? option.location : undefined;
  block.filling?.unsettle();
  return option;
}

function roomiest(options: readonly Option[], order: number): Option | undefined {
  let best: Option | undefined;
  let most = 0;
  for (const option of options) {
    const room = roomAt(option);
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
    block.turn = block.rule === "full" && roomAt(option) > 1 ? index : index + 1;
    return option;
  }
  return undefined;
}
