// Checks how entities come and go: arrivals, process records and their routing blocks.

import { probabilityTolerance } from "../runtime/features/routing/blocks.js";
import { tooLongFor } from "../runtime/features/tracks/track.js";
import type { Place } from "../syntax/token.js";
import type { Expression, RoutingBlock, RoutingLine, Rule } from "../syntax/tree.js";
import { contexts } from "./contexts.js";
import type { DeclarationOf, Element } from "./elements.js";
import type { ExpressionChecker } from "./expressions.js";
import type { CodeChecker } from "./logic.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";

/** A line, with the DEP lines that follow it and, if it follows the block's rule, the ALT and BACKUP lines too. */
export interface Branch {
  readonly line: RoutingLine;
  readonly dependents: RoutingLine[];
  readonly fallbacks: Branch[];
}

/** The lines of a routing block as they belong together, without the AFTER line. */
export interface Arrangement {
  readonly rule: Rule;
  readonly branches: readonly Branch[];
}

const needFixedDestinations: readonly Rule[] = ["turn", "full", "empty", "cont"];
const needLocations: readonly Rule[] = ["join", "load", "send", "cont"];

export function isUnending({ occurrences, every }: DeclarationOf<"arrival">): boolean {
  return occurrences ? occurrences.kind === "infinite" : every !== undefined;
}

export function sideOn({ widthwise }: Element<"location">): "length" | "width" {
  return widthwise ? "width" : "length";
}

export function checkArrival(node: DeclarationOf<"arrival">, scope: Scope, code: CodeChecker): void {
  const { quantity, every, isIncomplete, span } = node;
  const fields = code.field(contexts.arrivalField);
  code.logic(node.body, { context: contexts.arrival });
  checkLoad(scope.expect(node.entity, "entity"), scope.expect(node.location, "location"), node.location.span, scope);
  fields.quantity(quantity);
  fields.quantity(node.occurrences);
  fields.time(node.first);
  fields.moment(node.firstMoment);
  fields.stream(node.stream);
  if (!isUnending(node) || isIncomplete) fields.time(every);
  else if (every) fields.frequency(every, "unending arrivals");
  else if (!node.cycle) scope.report(problems.zeroFrequency("unending arrivals", span));
  const cycle = scope.expect(node.cycle, "cycle");
  if (node.cycle && quantity?.kind === "infinite")
    scope.report(problems.outOfRange("The quantity of a cycle", "finite", Infinity, quantity.span));
  if (quantity || isIncomplete || cycle?.measure !== "percent") return;
  const message = `The percentages of \`${cycle.name.text}\` share out one entity.`;
  scope.report(problems.suspicious(message, "give the cycle's total with `quantity`", span));
}

/** Finds a load that is plainly too long for a conveyor that it is sent to. The run finds the others. */
function checkLoad(
  type: Element<"entity"> | undefined,
  location: Element<"location"> | undefined,
  span: Place,
  scope: Scope,
): void {
  if (!type || !location?.conveyor) return;
  const [size, { length }] = [type[sideOn(location)], location];
  if (size?.kind !== "number" || length?.kind !== "number" || size.value <= length.value) return;
  const message = tooLongFor(location.name.text, length.value, type.name.text, sideOn(location), size.value);
  scope.report({
    code: "load-too-long",
    message,
    span,
    notes: [{ message: "Its length is here.", span: length.span }],
  });
}

export function checkRecord(
  node: DeclarationOf<"process" | "preemption">,
  scope: Scope,
  code: CodeChecker,
): (readonly [RoutingBlock, Arrangement])[] {
  const { kind, blocks, isIncomplete } = node;
  const [type, place] = [scope.expect(node.entity, "entity"), scope.expect(node.location, "location")];
  const numbers = new Map<number, Place>();
  for (const { number, span } of blocks) scope.isFirst(numbers, number, `routing ${number} in a process`, span);
  const context = kind === "preemption" ? contexts.preemption : contexts.operation;
  code.logic(node.body, { context, place, hasRouting: (number) => isIncomplete || numbers.has(number) });
  if (!node.location && blocks[0] && !isIncomplete)
    scope.report(problems.invalidRouting("A process at ALL cannot have a routing.", blocks[0].span));

  const fields = code.field(contexts.routingField);
  return blocks.map((block) => {
    const arrangement = arrange(block, scope);
    const main = new Set(arrangement.branches.map(({ line }) => line));
    const { rule } = arrangement;
    // Under these rules an entity takes no new place.
    const takesPlace = kind === "process" && !block.isIncomplete && !["join", "load", "cont"].includes(rule);
    for (const line of block.lines) {
      const output = line.output ? scope.expect(line.output, "entity") : type;
      const to = checkLine(line, main.has(line) ? rule : "first", fields);
      code.logic(line.move, { context: contexts.move, move: { from: place, to: line.destination ? to : "exit" } });
      if (takesPlace) checkLoad(output, to, line.span, scope);
    }
    const quantity = fields.count(block.quantity, "A quantity", block.isNew ? 0 : 1);
    if (rule === "probability") checkProbabilities(block, [...main], scope);
    if (rule === "cont") checkContinuation(block, place, quantity, scope);
    return [block, arrangement];
  });
}

function spell(kind: string): string {
  return kind === "probability" ? "a probability" : kind.toUpperCase();
}

function invalid(message: string, { rule, span }: RoutingLine, scope: Scope): void {
  scope.report(problems.invalidRouting(message, rule?.span ?? span));
}

/** A line without a rule follows the first line's, unless that rule needs something on every line. */
function arrange({ lines, isIncomplete }: RoutingBlock, scope: Scope): Arrangement {
  const [first] = lines;
  const rule = first?.rule?.kind ?? "first";
  const needsLineAbove = rule === "alt" || rule === "backup" || rule === "dep";
  if (first && needsLineAbove && !isIncomplete) invalid(`${spell(rule)} needs a line above it.`, first, scope);
  if (needsLineAbove || isIncomplete) return { rule: "first", branches: [] };
  const isPerLine = rule === "if" || rule === "probability";
  const branches: Branch[] = [];
  for (const line of lines.filter(({ after }) => !after)) {
    const own: string = line.rule?.kind ?? (isPerLine ? "first" : rule);
    const above = branches.at(-1);
    const branch = { line, dependents: [], fallbacks: [] };
    if (own === "dep") (above?.fallbacks.at(-1) ?? above)?.dependents.push(line);
    else if (own === "alt" || own === "backup") above?.fallbacks.push(branch);
    else if (own === rule && (isPerLine || !above?.fallbacks[0])) branches.push(branch);
    else {
      const mixed = `A block has one kind of rule, but this line has ${spell(own)} and the first has ${spell(rule)}.`;
      invalid(own === rule ? `Under ${spell(rule)}, ALT and BACKUP lines come last.` : mixed, line, scope);
      return { rule: "first", branches: [] };
    }
  }
  return { rule, branches };
}

/** `rule` is the line's own, which for ALT, BACKUP and DEP is not the block's. Gives its destination, if it names one. */
function checkLine(line: RoutingLine, rule: Rule, fields: ExpressionChecker): Element<"location"> | undefined {
  const { scope } = fields;
  const { destination, priority, span } = line;
  fields.number(line.rule?.test);
  fields.time(line.after);
  if (rule === "join" || rule === "load" || rule === "send") fields.usage.traits.add("docks");
  if (line.move && rule === "cont") scope.report(problems.unusedMoveLogic(span));
  if (destination?.kind === "call" && needFixedDestinations.includes(rule))
    scope.report(problems.invalidRouting(`LOC() cannot be a destination under ${spell(rule)}.`, span));
  if (destination) return fields.request("location", destination, priority);
  fields.priority(priority);
  if (!needLocations.includes(rule)) return undefined;
  return scope.report(problems.invalidRouting(`EXIT cannot be a destination under ${spell(rule)}.`, span));
}

function checkContinuation(
  { lines, quantity }: RoutingBlock,
  place: Element<"location"> | undefined,
  count: number | undefined,
  scope: Scope,
): void {
  const [line, other] = lines as readonly [RoutingLine, ...RoutingLine[]];
  if (other) invalid("CONT must be alone in its block.", other, scope);
  const isLiteral = quantity?.kind === "name" || (quantity?.kind === "number" && quantity.parameter === undefined);
  if (quantity && !Number.isNaN(count) && !(isLiteral && count === 1))
    invalid("The quantity under CONT must be 1.", line, scope);
  const destination = scope.bindings.named(line.destination);
  if (place && destination?.kind === "location" && destination !== place)
    invalid(`CONT stays where it is, so its destination must be \`${place.name.text}\`.`, line, scope);
}

function checkProbabilities({ number, span }: RoutingBlock, lines: readonly RoutingLine[], scope: Scope): void {
  const report = (message: string, at: Place): undefined => scope.report(problems.invalidProbability(message, at));
  const values = lines.map(({ rule }) => {
    const test = rule?.test as Expression;
    const value = scope.bindings.constant(test);
    if (value === undefined && test.kind !== "cell")
      return report("A probability is a number, a macro for one, or an array cell.", test.span);
    return value && (value < 0 || value > 1)
      ? report(`A probability must be from 0 to 1, not ${value}.`, test.span)
      : value;
  });
  const sum = values.reduce<number>((total, value) => total + (value ?? Number.NaN), 0);
  if (Math.abs(sum - 1) > probabilityTolerance)
    report(`The probabilities of routing ${number} add up to ${Number(sum.toPrecision(12))}, not 1.`, span);
}
