import type { ProblemLog } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { constants } from "../builtins.js";
import {
  type Clause,
  type MacroDefinition,
  type NameUse,
  type SymbolUse,
  type Value,
  valuesOf,
  walk,
} from "../syntax/tree.js";
import { checkCommas } from "./arguments.js";
import type { Footprints } from "./footprint.js";
import { bindNames, checkAssignment } from "./names.js";
import * as problems from "./problems.js";
import type { Binding, Definitions, Macro } from "./program.js";

/** What the file holds besides its macros. */
interface Outside extends Pick<Definitions, "constants"> {
  readonly fileVariables: ReadonlySet<string>;
  readonly footprints: Footprints;
}

/** Checks all that can be known about a macro without looking at the others. */
export function checkMacro(definition: MacroDefinition, ordinal: number, outside: Outside, log: ProblemLog): Macro {
  const { name, parameters, declarations, contracts, hasLostNames, clauses, span: extent } = definition;
  const names = bindNames(definition, log);
  const roles = checkRoles(definition, log);
  const uses = checkValues(definition, names, outside, log);
  if (roles.rexec?.value.kind === "rexec") checkCommas(roles.rexec.value, uses.arity, log);
  const { calls, writtenOut, ranges, storedConstant } = outside.footprints.of(valuesOf(definition), names, name.span);
  return {
    ordinal,
    name: name.text,
    span: name.span,
    extent,
    parameters,
    declarations,
    variables: declarations.filter(({ isArray }) => !isArray),
    contracts,
    names,
    hasLostNames,
    clauses,
    ...roles,
    ...uses,
    calls: [...calls.values()],
    writtenOut,
    hasRanges: ranges > 0,
    storedConstant,
  };
}

function checkRoles(
  { clauses, hasMistakes }: MacroDefinition,
  log: ProblemLog,
): Pick<Macro, "rexec" | "term" | "last"> {
  const atMostOne = (word: string, matches: (clause: Clause) => boolean): Clause | undefined => {
    const [first, second] = clauses.filter(matches);
    if (first && second) log.report(problems.duplicateClause(word, second.span, first.span));
    return first;
  };
  const rexec = atMostOne("rexec", ({ value }) => value.kind === "rexec");
  const term = atMostOne("term", ({ label }) => label?.kind === "term");
  const last = atMostOne("last", ({ label }) => label?.kind === "last");

  if (term?.accumulator) log.report(problems.accumulatingTerm(term.span));
  if (term?.value.kind === "assignment") log.report(problems.assigningTerm(term.span));
  if (rexec) {
    if (rexec.label) log.report(problems.labelledRexec(rexec.label.span));
    if (!last && !hasMistakes) log.report(problems.missingLast(rexec.value.span));
    for (const { label } of clauses) {
      if (label?.kind === "claim" && label !== rexec.label)
        log.report(problems.claimInRecursion(label.span, rexec.span));
    }
  }
  return { rexec, term, last };
}

type Uses = Pick<Macro, "arity" | "readsDownCounter" | "lineReads">;

function checkValues(
  { parameters, declarations, contracts, clauses, hasMistakes, hasLostNames }: MacroDefinition,
  names: ReadonlyMap<string, Binding>,
  outside: Outside,
  log: ProblemLog,
): Uses {
  const uses = {
    arity: parameters.length,
    readsDownCounter: false,
    lineReads: new Map<number, Clause>(),
  };
  let stackRead: Span | undefined;
  let pushes = false;

  function noteSymbol({ reading, span }: SymbolUse, position: number): void {
    if (reading.of === "argument") uses.arity = Math.max(uses.arity, reading.position);
    if (reading.of === "down") uses.readsDownCounter = true;
    if (reading.of === "stack") stackRead ??= span;
    if (reading.of === "line") {
      const clause = clauses[position - reading.distance];
      if (clause) uses.lineReads.set(span.start, clause);
      else if (!hasMistakes) log.report(problems.lineAboveTop(position, span));
    }
  }

  function checkName(name: NameUse): void {
    const folded = name.text.toLowerCase();
    if (names.has(name.text) || outside.constants.has(name.text) || constants.has(folded) || hasLostNames) return;
    // That `end` belongs to an `if` or a loop, which is reported already.
    if (hasMistakes && folded === "end") return;
    if (outside.fileVariables.has(name.text)) log.report(problems.fileVariableInMacro(name));
    else log.report(problems.nameInMacro(name, [...names.keys(), ...outside.constants.keys()]));
  }

  /** `clauseValue` is the whole that it is a part of, if that is a clause. */
  function checkNode(node: Value, clauseValue?: Value): void {
    if (node.kind === "name") checkName(node);
    if (node.kind === "assignment" && !hasLostNames) checkAssignment(node, names, outside.constants, log);
    if (node.kind === "call" && node.name === "push") {
      pushes = true;
      if (node !== clauseValue) log.report(problems.misplacedPush(node.span));
    }
  }

  declarations.forEach(({ value }, index) => {
    walk(value, (node) => {
      if (log.isFull) return;
      if (node.kind === "symbol" && node.reading.of === "argument") noteSymbol(node, 0);
      else if (node.kind === "symbol") log.report(problems.symbolInDeclaration(node.span));
      const binding = node.kind === "name" ? names.get(node.text) : undefined;
      if (binding && binding.kind !== "parameter" && binding.index >= index)
        log.report(problems.readTooEarly(node.span, binding));
      checkNode(node);
    });
  });
  for (const { kind, value } of contracts) {
    const readable = ["argument", "up", "down", ...(kind === "ensure" ? ["state"] : [])];
    walk(value, (node) => {
      if (log.isFull) return;
      if (node.kind === "symbol" && readable.includes(node.reading.of)) noteSymbol(node, 0);
      else if (node.kind === "symbol") log.report(problems.symbolInContract(kind, node.span));
      checkNode(node);
    });
  }
  clauses.forEach(({ value }, position) => {
    walk(value, (node) => {
      if (log.isFull) return;
      if (node.kind === "symbol") noteSymbol(node, position);
      checkNode(node, value);
    });
  });
  // After an error, the `push` may be in a clause that could not be read.
  if (stackRead && !pushes && !log.hasErrors) log.report(problems.stackNeverPushed(stackRead));
  return uses;
}
