import type { ProblemLog } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { constants } from "../builtins.js";
import { type Clause, type MacroCall, type MacroDefinition, type SymbolUse, walk } from "../syntax/tree.js";
import { checkCommas, checkFunctionCall } from "./arguments.js";
import * as problems from "./problems.js";
import type { Macro } from "./program.js";

/** Checks all that can be known about a macro without looking at the others. */
export function checkMacro(definition: MacroDefinition, ordinal: number, log: ProblemLog): Macro {
  const { name, clauses } = definition;
  const roles = checkRoles(definition, log);
  const uses = checkValues(definition, log);
  if (roles.rexec?.value.kind === "rexec") checkCommas(roles.rexec.value, uses.arity, log);
  return { ordinal, name: name.text, span: name.span, clauses, ...roles, ...uses };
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

type Uses = Pick<Macro, "arity" | "readsDownCounter" | "lineReads" | "calls">;

function checkValues({ clauses, hasMistakes }: MacroDefinition, log: ProblemLog): Uses {
  const uses = { arity: 0, readsDownCounter: false, lineReads: new Map<number, Clause>(), calls: [] as MacroCall[] };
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

  clauses.forEach(({ value }, position) => {
    walk(value, (node) => {
      if (log.isFull) return;
      if (node.kind === "symbol") noteSymbol(node, position);
      if (node.kind === "mexec") uses.calls.push(node);
      if (node.kind === "name" && !constants.has(node.text.toLowerCase())) {
        // That `end` belongs to an `if` or a loop, which is reported already.
        if (!hasMistakes || node.text.toLowerCase() !== "end") log.report(problems.nameInMacro(node));
      }
      if (node.kind === "call") checkFunctionCall(node, log);
      if (node.kind === "call" && node.name === "push") {
        pushes = true;
        if (node !== value) log.report(problems.misplacedPush(node.span));
      }
    });
  });
  // After an error, the `push` may be in a clause that could not be read.
  if (stackRead && !pushes && !log.hasErrors) log.report(problems.stackNeverPushed(stackRead));
  return uses;
}
