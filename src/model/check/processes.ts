// Lowers process records.
import * as ir from "../ir.js";
import type { ProcessDeclaration, RoutingBlock } from "../syntax/tree.js";
import type { CallGraph } from "./call-graph.js";
import { contexts } from "./contexts.js";
import { lowerLogic } from "./logic.js";
import * as problems from "./problems.js";
import { lowerBlock } from "./routing.js";
import { type Checking, Section } from "./section.js";

/** Whether a record routes itself depends on the subroutines it calls, so its row is finished once they are known. */
export function lowerProcess(
  model: Checking,
  node: ProcessDeclaration,
  number: number,
): (graph: CallGraph) => ir.Statement {
  const { elements, log } = model;
  const isPreemption = node.kind === "preemption";
  const section = new Section(model, isPreemption ? contexts.preemption : contexts.operation, "operation");
  const operation = node.body.length > 0 ? lowerLogic(section, node.body, node.span) : undefined;
  const entity = log.attempt(() => node.entity && ir.read(elements.expect(node.entity, "entity").slot));
  const location = log.attempt(() => node.location && ir.read(elements.expect(node.location, "location").slot));
  checkBlockNumbers(node, section);
  const blocks = ir.list(node.blocks.flatMap((block) => log.attempt(() => lowerBlock(model, block, node)) ?? []));
  return (graph) => {
    const routesItself = ir.literal(graph.uses(section, "route"));
    const identity = { number: ir.literal(number), isPreemption: ir.literal(isPreemption), entity, location };
    return ir.perform(
      "addProcess",
      ir.sim,
      ir.record({ ...identity, operation, routesItself, blocks, site: ir.site(node.span) }),
    );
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
