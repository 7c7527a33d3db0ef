import type { ProblemLog } from "../../source/problem.js";
import { builtin, maxArityOf } from "../builtins.js";
import { commaInNumber } from "../syntax/problems.js";
import { type Application, type ArgumentList, type Call, type MacroCall, type Value, walk } from "../syntax/tree.js";
import * as problems from "./problems.js";
import type { Definition, FileNames, Macro } from "./program.js";

/** Checks the number of values in each call and list at or below `root`. */
export function checkCalls(root: Value, { macros, functions }: FileNames, log: ProblemLog): void {
  walk(root, (node) => {
    if (log.isFull) return;
    if (node.kind === "call") checkBuiltinCall(node, log);
    if (node.kind === "apply") checkApplication(node, functions.get(node.name.text), log);
    if (node.kind === "mexec") checkMacroCall(node, macros, log);
    if (node.kind === "list") checkCommas(node, node.args.length, log);
  });
}

/** A definition that is missing or unread has been reported. */
function checkApplication(call: Application, callee: Definition | undefined, log: ProblemLog): void {
  if (!callee?.value) return;
  const { length } = callee.parameters;
  if (call.args.length > length && call.tightComma) log.report(commaInNumber(call.tightComma));
  else if (call.args.length !== length) log.report(problems.wrongArguments(call, callee));
  else checkCommas(call, length, log);
}

export function checkBuiltinCall(call: Call, log: ProblemLog): void {
  const { arity, optional } = builtin(call.name);
  const hasSurplus = call.args.length > maxArityOf(call.name);
  if (hasSurplus && call.tightComma) log.report(commaInNumber(call.tightComma));
  else if (hasSurplus || call.args.length < arity) log.report(problems.wrongArity(call));
  // `round(2,5)` may well be meant to round two and a half.
  else if (optional && call.tightComma) log.report({ ...commaInNumber(call.tightComma), severity: "warning" });
  else checkCommas(call, call.args.length, log);
}

function checkMacroCall(call: MacroCall, macros: ReadonlyMap<string, Macro>, log: ProblemLog): void {
  const callee = macros.get(call.macro.text);
  if (!callee) log.report(problems.unknownMacro(call.macro, macros.keys()));
  else if (call.args.length < callee.arity) log.report(problems.missingArgument(call, callee));
  else if (!callee.hasLostNames) checkCommas(call, callee.arity, log);
}

/**
 * A macro ignores surplus arguments, so `mexec(M, 0,5)` would quietly run no iteration. There are two signs that
 * `0,5` is one number: a value too many, and spaces after the other commas.
 */
export function checkCommas({ args, tightComma, spacing }: ArgumentList, used: number, log: ProblemLog): void {
  const hasSurplus = args.length > used;
  if (!tightComma || (!hasSurplus && spacing !== "spaced")) return;
  log.report({ ...commaInNumber(tightComma), severity: hasSurplus && spacing !== "compact" ? "error" : "warning" });
}
