import type { ProblemLog } from "../../source/problem.js";
import { builtin, maxArityOf } from "../builtins.js";
import { commaInNumber } from "../syntax/problems.js";
import type { ArgumentList, Call, MacroCall } from "../syntax/tree.js";
import * as problems from "./problems.js";
import type { Macro } from "./program.js";

export function checkFunctionCall(call: Call, log: ProblemLog): void {
  const { arity, optional } = builtin(call.name);
  const hasSurplus = call.args.length > maxArityOf(call.name);
  if (hasSurplus && call.tightComma) log.report(commaInNumber(call.tightComma));
  else if (hasSurplus || call.args.length < arity) log.report(problems.wrongArity(call));
  // `round(2,5)` may well be meant to round two and a half.
  else if (optional && call.tightComma) log.report({ ...commaInNumber(call.tightComma), severity: "warning" });
  else checkCommas(call, call.args.length, log);
}

export function checkMacroCall(call: MacroCall, macros: ReadonlyMap<string, Macro>, log: ProblemLog): void {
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
