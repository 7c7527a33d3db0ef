// Lowers routing blocks.
import * as ir from "../ir.js";
import type { Rule } from "../runtime/flow/records.js";
import { probabilityTolerance } from "../runtime/flow/rules.js";
import type { Expression, ProcessDeclaration, RoutingBlock, RoutingLine } from "../syntax/tree.js";
import { checkRange, constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { lowerPriority } from "./entity-statements.js";
import { lowerElement, lowerNumber } from "./expressions.js";
import { lowerLogic } from "./logic.js";
import * as problems from "./problems.js";
import { type Checking, refuse, Section } from "./section.js";

/** A line, with the DEP lines that follow it and, if it follows the block's rule, the ALT and BACKUP lines too. */
interface Branch {
  readonly line: RoutingLine;
  readonly dependents: RoutingLine[];
  readonly fallbacks: Branch[];
}

const needFixedDestinations: readonly Rule[] = ["turn", "full", "empty", "cont"];
const needLocations: readonly Rule[] = ["join", "load", "send", "cont"];

function spell(kind: string): string {
  return kind === "probability" ? "a probability" : kind.toUpperCase();
}

function invalid(message: string, { rule, span }: RoutingLine): never {
  return refuse(problems.invalidRouting(message, rule?.span ?? span));
}

export function lowerBlock(model: Checking, block: RoutingBlock, record: ProcessDeclaration): ir.Expression {
  const fields = new Section(model, contexts.routingField);
  const { rule, branches } = arrange(block);
  const mainLines = branches.map(({ line }) => line);
  const tests = mainLines.map((line) => line.rule?.test && lowerNumber(fields, line.rule.test));
  if (rule === "probability") checkProbabilities(block, mainLines, tests);
  const lines = branches.flatMap(
    (branch, index) => model.log.attempt(() => lowerBranch(fields, branch, rule, tests[index])) ?? [],
  );
  const least = block.isNew ? 0 : 1;
  const quantity =
    block.quantity &&
    checkRange(lowerNumber(fields, block.quantity), least, Infinity, "A quantity", block.quantity.span);
  const isSingle = !quantity || (quantity.kind === "literal" && quantity.value === 1);
  if (rule === "cont") checkContinuation(block, record, isSingle);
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
function arrange({ lines }: RoutingBlock): { rule: Rule; branches: Branch[] } {
  const [first] = lines as readonly [RoutingLine];
  const rule = first.rule?.kind ?? "first";
  if (rule === "alt" || rule === "backup" || rule === "dep") invalid(`${spell(rule)} needs a line above it.`, first);
  const isPerLine = rule === "if" || rule === "probability";
  const branches: Branch[] = [];
  for (const line of lines) {
    const own: string = line.rule?.kind ?? (isPerLine ? "first" : rule);
    const above = branches.at(-1);
    const branch = { line, dependents: [], fallbacks: [] };
    if (own === "dep") (above?.fallbacks.at(-1) ?? above)?.dependents.push(line);
    else if (own === "alt" || own === "backup") above?.fallbacks.push(branch);
    else if (own !== rule)
      invalid(`A block has one kind of rule, but this line has ${spell(own)} and the first has ${spell(rule)}.`, line);
    else if (above?.fallbacks[0] && !isPerLine) invalid(`Under ${spell(rule)}, ALT and BACKUP lines come last.`, line);
    else branches.push(branch);
  }
  return { rule, branches };
}

function checkContinuation({ lines }: RoutingBlock, { location }: ProcessDeclaration, isSingle: boolean): void {
  const [line, other] = lines as readonly [RoutingLine, ...RoutingLine[]];
  if (other) invalid("CONT must be alone in its block.", other);
  if (!isSingle) invalid("The quantity under CONT must be 1.", line);
  if (location && line.destination?.kind === "name" && line.destination.name.key !== location.key) {
    invalid(`CONT stays where it is, so its destination must be \`${location.text}\`.`, line);
  }
}

function checkProbabilities(
  { number, span }: RoutingBlock,
  lines: readonly RoutingLine[],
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

/** `rule` is the line's own, which for ALT, BACKUP and DEP is not the block's. */
function lowerBranch(
  fields: Section,
  { line, dependents, fallbacks }: Branch,
  rule: Rule,
  test?: ir.Expression,
): ir.Expression {
  const { model } = fields;
  const site = ir.site(line.span);
  const move = line.move && lowerLogic(new Section(model, contexts.move, "move"), line.move, line.span);
  if (move && rule === "cont") model.log.report(problems.unusedMoveLogic(line.span));
  const output = line.output && ir.read(model.elements.expect(line.output, "entity").slot);
  const destination = line.destination && lowerElement(fields, line.destination, "location");
  const isComputed = destination !== undefined && destination.kind !== "slot";
  if (isComputed && needFixedDestinations.includes(rule)) {
    refuse(problems.invalidRouting(`LOC() cannot be a destination under ${spell(rule)}.`, line.span));
  }
  if (!destination && needLocations.includes(rule)) {
    refuse(problems.invalidRouting(`EXIT cannot be a destination under ${spell(rule)}.`, line.span));
  }
  const priority = lowerPriority(fields, line.priority);
  const fixedPriority = line.priority ? ir.helper("toPriority", priority, site) : priority;
  const own = line.rule?.kind;
  const nested = (branches: readonly Branch[]): ir.Expression | undefined =>
    branches.length > 0 ? ir.list(branches.map((branch) => lowerBranch(fields, branch, "first"))) : undefined;
  return ir.record({
    output,
    destination: isComputed ? { kind: "field", value: destination } : destination,
    priority: constantValue(priority) === undefined ? { kind: "field", value: priority } : fixedPriority,
    test: test && { kind: "field", value: test },
    move: rule === "cont" ? undefined : move,
    stay: rule === "cont" ? ir.record({ setsPriority: ir.literal(line.priority !== undefined) }) : undefined,
    fallback: own === "alt" || own === "backup" ? ir.literal(own) : undefined,
    fallbacks: nested(fallbacks),
    dependents: nested(dependents.map((dependent) => ({ line: dependent, dependents: [], fallbacks: [] }))),
    site,
  });
}
