import type { ProblemLog } from "../../source/problem.js";
import { assignedElement, commaInNumber } from "../syntax/problems.js";
import type { Assignment, MacroDefinition, Name } from "../syntax/tree.js";
import { checkCommas } from "./arguments.js";
import * as problems from "./problems.js";
import type { Binding, Definitions } from "./program.js";

/** What each name that a macro declares stands for. */
export function bindNames(
  { parameters, declarations }: Pick<MacroDefinition, "parameters" | "declarations">,
  log: ProblemLog,
): Map<string, Binding> {
  const names = new Map<string, Binding>();
  const bind = (kind: Binding["kind"], name: Name, index: number): void => {
    const earlier = names.get(name.text);
    if (earlier) log.report(problems.duplicateName(name, earlier.span));
    else names.set(name.text, { kind, index, span: name.span });
  };
  for (const [index, { name }] of parameters.entries()) bind("parameter", name, index);
  for (const [index, { name, isArray }] of declarations.entries()) bind(isArray ? "array" : "variable", name, index);
  return names;
}

export function checkAssignment(
  assignment: Assignment,
  names: ReadonlyMap<string, Binding>,
  constants: Definitions["constants"],
  log: ProblemLog,
): void {
  const { targets, args, tightComma } = assignment;
  const assigned = new Set<string>();
  for (const target of targets) {
    if (target.kind === "element") {
      // A number or an unknown name is reported where the element is checked as a read.
      const kind = names.get(target.list.text)?.kind;
      if (kind === "parameter" || (!kind && constants.has(target.list.text))) log.report(assignedElement(target.span));
      continue;
    }
    const kind = names.get(target.text)?.kind;
    const constant = kind ? undefined : constants.get(target.text);
    if (constant) log.report(problems.assignedConstant(target, constant));
    else if (kind === "parameter") log.report(problems.assignedParameter(target));
    else if (kind === "array") log.report(problems.assignedArray(target));
    else if (!kind) log.report(problems.undeclaredTarget(target, assignment.operator, names));
    else if (assigned.has(target.text)) log.report(problems.assignedTwice(target));
    assigned.add(target.text);
  }
  if (args.length > targets.length && tightComma) log.report(commaInNumber(tightComma));
  else if (args.length !== targets.length) log.report(problems.unevenAssignment(assignment));
  else checkCommas(assignment, targets.length, log);
}
