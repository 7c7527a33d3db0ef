// Checks routing blocks, and lowers their fields and their move logic.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import { probabilityTolerance } from "../runtime/features/routing/blocks.js";
import type { Fallback } from "../runtime/plant/records.js";
import type { Place } from "../syntax/token.js";
import type { Expression, Logic, ProcessDeclaration, RoutingBlock, RoutingLine, Rule } from "../syntax/tree.js";
import { checked, lowerCount, lowerPriority } from "./amounts.js";
import { constantValue } from "./constants.js";
import { noteContest } from "./contests.js";
import { contexts } from "./contexts.js";
import { lowerElement, lowerNumber, lowerTime } from "./expressions.js";
import { lowerRoutine } from "./logic.js";
import { lowerEach } from "./lower-each.js";
import * as problems from "./problems.js";
import type { RecordEntry } from "./record-table.js";
import { type Checking, Section } from "./section.js";

export interface Line {
  readonly slot: ir.Slot;
  /** None for ALL. */
  readonly output: ir.Expression | undefined;
  /** None for EXIT. */
  readonly destination: ir.Expression | undefined;
  readonly priority: ir.Expression;
  /** Whether the priority, and whether the destination too, is the same for every entity. */
  readonly hasFixedPriority: boolean;
  readonly isFixed: boolean;
  readonly test: ir.Expression | undefined;
  /** The record that the entity meets at the destination, if that is always the same. */
  readonly next: ir.Expression | undefined;
  readonly fallback: Fallback | undefined;
  readonly fallbacks: readonly Line[];
  readonly dependents: readonly Line[];
  /** What an entity does once it has been given this line. */
  readonly journey: ir.Journey["parts"];
  readonly span: Place;
}

export interface Block {
  readonly slot: ir.Slot;
  readonly number: number;
  readonly rule: Rule;
  readonly isNew: boolean;
  /** None for 1. */
  readonly quantity: ir.Expression | undefined;
  /** The main lines. */
  readonly lines: readonly Line[];
  /** The AFTER line, and its time. */
  readonly escape: { readonly line: Line; readonly patience: ir.Expression } | undefined;
  readonly sendsOnlyOriginal: boolean;
  readonly span: Place;
}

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

export function sendsOnlyOriginal({ isNew, quantity, lines }: RoutingBlock): boolean {
  const isSingle =
    !quantity || (quantity.kind === "number" && quantity.value === 1 && quantity.parameter === undefined);
  return !isNew && isSingle && lines.every(({ rule }) => rule?.kind !== "dep");
}

export function lowerBlock(model: Checking, block: RoutingBlock, record: RecordEntry, slot: ir.Slot): Block {
  const fields = new Section(model, contexts.routingField);
  const { rule, branches } = arrange(block);
  const mainLines = branches.map(({ line }) => line);
  const tests = mainLines.map((line) => line.rule?.test && lowerNumber(fields, line.rule.test));
  if (rule === "probability") checkProbabilities(block, mainLines, tests);
  const lines = lowerEach(model, branches, (branch, index) => lowerBranch(fields, record, branch, rule, tests[index]));
  const quantity =
    block.quantity && lowerCount(fields, block.quantity, { what: "A quantity", low: block.isNew ? 0 : 1 });
  const isSingle = !quantity || (quantity.kind === "literal" && quantity.value === 1);
  if (rule === "cont") checkContinuation(block, record.node, isSingle);
  const { number, isNew, span } = block;
  return {
    slot,
    number,
    rule,
    isNew,
    quantity: isSingle ? undefined : quantity,
    lines,
    escape: lowerEscape(fields, record, block.lines.at(-1) as RoutingLine),
    sendsOnlyOriginal: sendsOnlyOriginal(block),
    span,
  };
}

function lowerEscape(fields: Section, record: RecordEntry, line: RoutingLine): Block["escape"] {
  if (!line.after) return undefined;
  const patience = lowerTime(fields, line.after);
  return { patience, line: lowerBranch(fields, record, { line, dependents: [], fallbacks: [] }, "first") };
}

/** A line without a rule follows the first line's, unless that rule needs something on every line. */
function arrange({ lines }: RoutingBlock): { rule: Rule; branches: Branch[] } {
  const [first] = lines as readonly [RoutingLine];
  const rule = first.rule?.kind ?? "first";
  if (rule === "alt" || rule === "backup" || rule === "dep") invalid(`${spell(rule)} needs a line above it.`, first);
  const isPerLine = rule === "if" || rule === "probability";
  const branches: Branch[] = [];
  for (const line of lines.filter(({ after }) => !after)) {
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
  record: RecordEntry,
  { line, dependents, fallbacks }: Branch,
  rule: Rule,
  test?: ir.Expression,
): Line {
  const { model } = fields;
  const move = line.move && lowerMove(model, record, line, line.move);
  if (move && rule === "cont") model.log.report(problems.unusedMoveLogic(line.span));
  const type = line.output && model.elements.expect(line.output, "entity");
  const output = type && ir.read(type.slot);
  const destination = line.destination && lowerElement(fields, line.destination, "location");
  const isComputed = destination !== undefined && destination.kind !== "slot";
  if (isComputed && needFixedDestinations.includes(rule)) {
    refuse(problems.invalidRouting(`LOC() cannot be a destination under ${spell(rule)}.`, line.span));
  }
  if (!destination && needLocations.includes(rule)) {
    refuse(problems.invalidRouting(`EXIT cannot be a destination under ${spell(rule)}.`, line.span));
  }
  const priority = lowerPriority(fields, line.priority);
  const hasFixedPriority = constantValue(priority) !== undefined;
  if (destination) noteContest(model, "location", destination, priority);
  const own = line.rule?.kind;
  const nested = (branch: Branch): Line => lowerBranch(fields, record, branch, "first");
  const naming = output && type !== record.entity ? [ir.perform("becomeOutput", ir.task, output)] : [];
  const trip =
    move && rule !== "cont" ? [[ir.perform("forgetMoves", ir.task), ir.perform("beginMove", ir.task)], move] : [];
  return {
    slot: { stem: "line" },
    output,
    destination,
    priority: checked("toPriority", priority, ir.site(line.span)),
    hasFixedPriority,
    isFixed: hasFixedPriority && !isComputed,
    test,
    next:
      destination?.kind === "slot" ? model.records.next(destination.slot, type ?? record.entity, record) : undefined,
    fallback: own === "alt" || own === "backup" ? own : undefined,
    fallbacks: fallbacks.map(nested),
    dependents: dependents.map((dependent) => nested({ line: dependent, dependents: [], fallbacks: [] })),
    journey: [naming, ...trip, [lastStep(line, rule)]],
    span: line.span,
  };
}

function lowerMove(
  model: Checking,
  { node }: RecordEntry,
  { destination, span }: RoutingLine,
  logic: Logic,
): ir.Routine {
  const section = new Section(model, contexts.move, "move");
  section.move = { source: node.location, destination };
  return lowerRoutine(section, logic, span);
}

function lastStep({ destination, priority }: RoutingLine, rule: Rule): ir.Statement {
  if (rule === "cont") return ir.finish("stay", ir.literal(priority !== undefined));
  if (rule === "join" || rule === "load") return ir.finish("deliver");
  return ir.finish(destination ? "arrive" : "exitModel");
}
