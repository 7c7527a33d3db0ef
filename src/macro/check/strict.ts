import type { Problem, ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import { builtin, constants } from "../builtins.js";
import {
  type Clause,
  type Expression,
  isComparison,
  type MacroDefinition,
  type Statement,
  type SyntaxTree,
  type Value,
  walk,
} from "../syntax/tree.js";
import { extension } from "./problems.js";

export function checkStrict({ macros, definitions, statements }: SyntaxTree, file: SourceFile, log: ProblemLog): void {
  for (const macro of macros) checkStrictMacro(macro, file, log);
  for (const { kind, name } of definitions) log.report(extension(`A ${kind} of your own`, name.span));
  for (const statement of statements) checkStrictStatement(statement, log);
}

function checkStrictMacro(
  { head, declarations, contracts, clauses }: MacroDefinition,
  file: SourceFile,
  log: ProblemLog,
): void {
  if (head) log.report(extension("A list of parameters", head));
  const [declaration] = declarations;
  if (declaration) log.report(extension(declaration.isArray ? "An array" : "A variable", declaration.name.span));
  for (const { span } of contracts) log.report(extension("A contract", span));
  for (const clause of clauses) {
    if (file.slice(clause.span).includes("\n")) log.report(extension("A clause of several lines", clause.span));
    checkStrictClause(clause, log);
  }
}

/** Statements may calculate as they like, but no macro of HMD could take a list from them, and they have no loops. */
function checkStrictStatement({ value }: Statement, log: ProblemLog): void {
  walk(value, ({ kind, span }) => {
    if (kind === "list" || kind === "reduction") log.report(extension(kind === "list" ? "A list" : "A range", span));
  });
}

/** Reports the first extension in each expression of a clause. */
function checkStrictClause({ value }: Clause, log: ProblemLog): void {
  if (value.kind === "assignment") {
    log.report(extension("An assignment", value.span));
    return;
  }
  const isList = value.kind === "rexec" || (value.kind === "call" && value.form === "colon");
  if (value.kind === "call" && isList && builtin(value.name).extension) {
    log.report(extension(`The function \`${value.name}\``, value.span));
  }
  for (const expression of isList ? value.args : [value]) {
    const problem = firstExtension(expression);
    if (problem) log.report(problem);
  }
}

function firstExtension(expression: Expression): Problem | undefined {
  const operatorsSeen = new Set<string>();

  function asExtension(node: Value): Problem | undefined {
    switch (node.kind) {
      case "group":
        return extension("A pair of parentheses", node.span);
      case "call":
        return extension(`The call form \`${node.name}(...)\``, node.span);
      case "reduction":
        return extension("A range", node.span);
      case "mexec":
        return extension("`mexec` inside a macro", node.span);
      case "name":
        return constants.has(node.text.toLowerCase())
          ? extension(`The constant \`${node.text}\``, node.span)
          : undefined;
      case "sign":
        return node.operand.kind === "sign" ? extension("A second sign", node.span) : undefined;
      case "element":
        return extension("An element of a list", node.span);
      case "binary": {
        if (isComparison(node.operator)) return extension(`The comparison \`${node.operator}\``, node.operatorSpan);
        const family = node.operator === "+" || node.operator === "-" ? "additive" : "multiplicative";
        if (operatorsSeen.has(family)) return extension(`More than one ${family} operator`, expression.span);
        operatorsSeen.add(family);
        return undefined;
      }
      default:
        return undefined;
    }
  }

  let found: Problem | undefined;
  walk(expression, (node) => {
    found ??= asExtension(node);
  });
  return found;
}
