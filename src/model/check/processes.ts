// Lowers process records and their routing blocks.
import * as ir from "../ir.js";
import type { Rule } from "../runtime/flow/records.js";
import { probabilityTolerance } from "../runtime/flow/rules.js";
import type { Expression, ProcessDeclaration, RoutingBlock, RoutingLine } from "../syntax/tree.js";
import type { CallGraph } from "./call-graph.js";
import { checkRange, constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { lowerPriority } from "./entity-statements.js";
import { lowerElement, lowerNumber } from "./expressions.js";
import { lowerLogic } from "./logic.js";
import * as problems from "./problems.js";
import { type Checking, refuse, Section } from "./section.js";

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
  const blocks = ir.list(node.blocks.flatMap((block) => log.attempt(() => lowerBlock(model, block)) ?? []));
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

function lowerBlock(model: Checking, block: RoutingBlock): ir.Expression {
  const fields = new Section(model, contexts.routingField);
  const rule = ruleOf(block);
  const tests = block.lines.map((line) => line.rule?.test && lowerNumber(fields, line.rule.test));
  if (rule === "probability") checkProbabilities(block, tests);
  const lines = block.lines.flatMap(
    (line, index) => model.log.attempt(() => lowerLine(fields, line, rule, tests[index])) ?? [],
  );
  const least = block.isNew ? 0 : 1;
  const quantity =
    block.quantity &&
    checkRange(lowerNumber(fields, block.quantity), least, Infinity, "A quantity", block.quantity.span);
  const isSingle = !quantity || (quantity.kind === "literal" && quantity.value === 1);
  return ir.record({
    number: ir.literal(block.number),
    rule: ir.literal(rule),
    isNew: ir.literal(block.isNew),
    quantity: isSingle ? undefined : { kind: "field", value: quantity },
    lines: ir.list(lines),
    site: ir.site(block.span),
  });
}

/** A line without a rule follows the first line's, unless that rule needs something on every line. */
function ruleOf({ lines }: RoutingBlock): Rule {
  const rule = lines[0]?.rule?.kind ?? "first";
  for (const line of lines) {
    const own = line.rule?.kind ?? (rule === "if" || rule === "probability" ? "first" : rule);
    if (own === rule) continue;
    const spell = (kind: Rule): string => (kind === "probability" ? "a probability" : kind.toUpperCase());
    const message = `A block has one kind of rule, but this line has ${spell(own)} and the first has ${spell(rule)}.`;
    refuse(problems.invalidRouting(message, line.rule?.span ?? line.span));
  }
  return rule;
}

function checkProbabilities(
  { lines, number, span }: RoutingBlock,
  tests: readonly (ir.Expression | undefined)[],
): void {
  const values = tests.map(constantValue);
  values.forEach((value, index) => {
    const test = lines[index]?.rule?.test as Expression;
    if (value === undefined && test.kind !== "cell") {
      refuse(problems.invalidProbability("A probability is a number, a macro for one, or an array cell.", test.span));
    }
    if (value !== undefined && (value < 0 || value > 1)) {
      refuse(problems.invalidProbability(`A probability must be from 0 to 1, not ${value}.`, test.span));
    }
  });
  const sum = values.reduce<number>((total, value) => total + (value ?? Number.NaN), 0);
  if (Math.abs(sum - 1) > probabilityTolerance) {
    const message = `The probabilities of routing ${number} add up to ${Number(sum.toPrecision(12))}, not 1.`;
    refuse(problems.invalidProbability(message, span));
  }
}

function lowerLine(fields: Section, line: RoutingLine, rule: Rule, test: ir.Expression | undefined): ir.Expression {
  const { model } = fields;
  const site = ir.site(line.span);
  const move = line.move && lowerLogic(new Section(model, contexts.move, "move"), line.move, line.span);
  const output = line.output && ir.read(model.elements.expect(line.output, "entity").slot);
  const destination = line.destination && lowerElement(fields, line.destination, "location");
  const isComputed = destination !== undefined && destination.kind !== "slot";
  if (isComputed && rule === "turn")
    refuse(problems.invalidRouting("LOC() cannot be a destination under TURN.", line.span));
  const priority = lowerPriority(fields, line.priority);
  const fixedPriority = line.priority ? ir.helper("toPriority", priority, site) : priority;
  return ir.record({
    output,
    destination: isComputed ? { kind: "field", value: destination } : destination,
    priority: constantValue(priority) === undefined ? { kind: "field", value: priority } : fixedPriority,
    test: test && { kind: "field", value: test },
    move,
    site,
  });
}
