// The constants and functions of a file.
import type { ProblemLog } from "../../source/problem.js";
import { constants as builtinConstants } from "../builtins.js";
import { limits } from "../limits.js";
import { listInMacro } from "../syntax/problems.js";
import { type DefinitionSyntax, type NameUse, walk } from "../syntax/tree.js";
import { bindNames } from "./names.js";
import * as problems from "./problems.js";
import type { Definition, Definitions } from "./program.js";

export function bindDefinitions(written: readonly DefinitionSyntax[], log: ProblemLog): Definitions {
  const constants = new Map<string, Definition>();
  const functions = new Map<string, Definition>();
  const surplus = written[limits.definitions];
  if (surplus) log.report(problems.tooManyDefinitions(surplus.name.span));
  for (const [position, { kind, name, parameters, value, span }] of written.entries()) {
    const table = kind === "constant" ? constants : functions;
    const earlier = table.get(name.text);
    if (earlier) {
      log.report(problems.alreadyDefined(name, earlier));
      continue;
    }
    const isListName = value?.kind === "name" && constants.get(value.text)?.isList === true;
    table.set(name.text, {
      kind,
      ordinal: position + 1,
      name: name.text,
      span: name.span,
      extent: span,
      parameters,
      names: bindNames({ parameters, declarations: [] }, log),
      value: surplus ? undefined : value,
      isList: kind === "constant" && (value?.kind === "list" || isListName),
    });
  }
  return { constants, functions };
}

/** Checks the names in a definition. `outside` are the variables of the file. */
export function checkDefinition(
  definition: Definition,
  { constants }: Definitions,
  outside: ReadonlySet<string>,
  log: ProblemLog,
): void {
  const { kind, names, value, ordinal } = definition;
  const checkName = (name: NameUse): void => {
    const constant = constants.get(name.text);
    if (names.has(name.text)) return;
    if (constant && kind === "constant" && constant.ordinal > ordinal) {
      log.report(problems.laterConstant(name.span, constant));
    } else if (!constant && !builtinConstants.has(name.text.toLowerCase())) {
      log.report(problems.nameInDefinition(name, kind, outside.has(name.text), [...names.keys(), ...constants.keys()]));
    }
  };
  if (!value) return;
  walk(value, (node) => {
    if (log.isFull) return;
    if (node.kind === "name") checkName(node);
    if (node.kind === "symbol") log.report(problems.symbolOutsideMacro(node.span));
    if (node.kind === "list" && kind === "function") log.report(listInMacro(node.span, "function"));
    if (node.kind === "call" && node.name === "push") log.report(problems.misplacedPush(node.span));
  });
}
