// Lowers process records to journeys: the logic, the claim on a destination, the move and the arrival.

import * as ir from "../ir.js";
import type { ProcessDeclaration, RoutingBlock } from "../syntax/tree.js";
import type { CallGraph } from "./call-graph.js";
import { contexts } from "./contexts.js";
import { lowerTravel } from "./lanes/travel.js";
import { lowerRoutine } from "./logic.js";
import { lowerEach } from "./lower-each.js";
import * as problems from "./problems.js";
import type { RecordEntry } from "./record-table.js";
import { type Block, lowerBlock, sendsOnlyOriginal } from "./routing.js";
import { defineBlock, defineLine } from "./routing-tables.js";
import { type Checking, Section } from "./section.js";
import { checkSecondRouting } from "./suspicions.js";

interface LoweredProcess {
  readonly definition: ir.Statement;
  /** Whether a record routes itself depends on the subroutines it calls, so its routing waits until they are known. */
  finish(graph: CallGraph): ir.Body;
}

export function lowerProcess(model: Checking, entry: RecordEntry): LoweredProcess {
  const { elements, log } = model;
  const { node, slot, number } = entry;
  const isPreemption = node.kind === "preemption";
  const section = new Section(model, isPreemption ? contexts.preemption : contexts.operation, "operation");
  section.place = log.attempt(() => node.location && elements.expect(node.location, "location"));
  const blockSlots = node.blocks.map((block) => {
    const own = { stem: "block" };
    if (sendsOnlyOriginal(block)) section.simpleBlocks.set(block.number, own);
    return own;
  });
  const logic = node.body.length > 0 ? lowerRoutine(section, node.body, node.span) : undefined;
  const row = ir.record({
    number: ir.literal(number),
    entity: log.attempt(() => node.entity && ir.read(elements.expect(node.entity, "entity").slot)),
    location: section.place && ir.read(section.place.slot),
    hasRouting: ir.literal(node.blocks.length > 0),
    site: ir.site(node.span),
  });
  checkBlockNumbers(node, section);
  const blocks = lowerEach(model, node.blocks, (block, index) =>
    lowerBlock(model, block, entry, blockSlots[index] as ir.Slot),
  );
  // A victim's logic interrupts a journey, which must stay where it is meanwhile.
  if (isPreemption && logic) model.routines.push(logic);
  const value = isPreemption
    ? ir.helper("addPreemption", ir.sim, row, ...(logic ? [ir.read(logic.slot)] : []))
    : ir.helper("addProcess", ir.sim, row);
  return {
    definition: ir.define(slot, value),
    finish(graph) {
      const routesItself = graph.uses(section, "route");
      checkSecondRouting(model, node, routesItself);
      const { tables, parts } = lowerRouting(model, entry, blocks, routesItself);
      const start = isPreemption ? [] : [[ir.perform("countRecord", ir.task)], ...(logic ? [logic] : [])];
      const stays = blocks.every(({ rule }) => rule === "cont");
      const routesLast = !isPreemption && blocks.length > 0 && !routesItself;
      const travel = routesLast ? lowerTravel(section, node.span, { stays }) : [];
      model.journeys.push({ owner: slot, parts: [...start, travel, ...parts], place: node.span });
      return tables;
    },
  };
}

interface Routing {
  readonly tables: ir.Body;
  readonly parts: ir.Journey["parts"];
}

function lowerRouting(
  model: Checking,
  { node, slot }: RecordEntry,
  blocks: readonly Block[],
  routesItself: boolean,
): Routing {
  const [first, second] = blocks;
  if (!first) return { tables: [], parts: [[ir.finish("passOn")]] };
  const movesOn = node.kind === "process" && !routesItself && !second && first.sendsOnlyOriginal;
  if (movesOn) return lowerOnlyBlock(model, first);
  // The logic may go on after the entity has left, so a stand-in runs it.
  const all = ir.list(blocks.map((block) => ir.read(block.slot)));
  const rest = routesItself ? [] : [ir.suspend("steps", ir.helper("routeAll", ir.task))];
  return {
    tables: [
      ...blocks.flatMap((block) => defineBlock(model, block)),
      ir.perform("setBlocks", ir.sim, ir.read(slot), all),
    ],
    parts: [[...rest, ir.finish("endRecord")]],
  };
}

/** With one line and no rule there is nothing to decide, so the whole visit is one journey. */
function lowerOnlyBlock(model: Checking, block: Block): Routing {
  const [line, other] = block.lines;
  if (!line || other || line.fallbacks.length > 0 || block.escape || block.rule !== "first") {
    const claim = ir.suspend("ifTrue", ir.helper("claimRoute", ir.task, ir.read(block.slot)));
    return { tables: defineBlock(model, block), parts: [[claim, ir.finish("setOut")]] };
  }
  const leg = ir.helper("legOf", ir.read(line.slot), line.priority, ...(line.destination ? [line.destination] : []));
  const slot = { stem: "leg" };
  const claim = ir.helper(
    line.destination ? "claimPlace" : "claimExit",
    ir.task,
    line.isFixed ? ir.read(slot) : leg,
    ir.site(block.span),
  );
  return {
    tables: [defineLine(line), ...(line.isFixed ? [ir.define(slot, leg)] : [])],
    parts: [[ir.suspend("ifTrue", claim)], ...line.journey],
  };
}

function checkBlockNumbers({ blocks, location }: ProcessDeclaration, { routes, model: { log } }: Section): void {
  const seen = new Map<number, RoutingBlock>();
  for (const block of blocks) {
    const earlier = seen.get(block.number);
    if (earlier)
      log.report(problems.repeatedDeclaration(`routing ${block.number} in a process`, block.span, earlier.span));
    else seen.set(block.number, block);
  }
  for (const { number, span } of routes) if (!seen.has(number)) log.report(problems.unknownRouting(number, span));
  if (!location && blocks[0])
    log.report(problems.invalidRouting("A process at ALL cannot have a routing.", blocks[0].span));
}
