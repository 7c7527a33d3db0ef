import type { ProblemLog } from "../../source/problem.js";
import { builtin } from "../builtins.js";
import { decimalComma } from "../syntax/problems.js";
import type { ArgumentList, Call, MacroCall } from "../syntax/tree.js";
import * as problems from "./problems.js";
import type { Macro } from "./program.js";

export function checkFunctionCall(call: Call, log: ProblemLog): void {
  const { arity, variadic } = builtin(call.name);
  const [comma] = call.tightCommas;
  const hasSurplus = call.args.length > arity;
  if (call.args.length < arity || (hasSurplus && !variadic)) {
    log.report(hasSurplus && comma ? decimalComma(comma) : problems.wrongArity(call));
  } else if (hasSurplus && comma && !call.compact) {
    log.report({ ...decimalComma(comma), severity: "warning" });
  }
}

export function checkMacroCall(call: MacroCall, macros: ReadonlyMap<string, Macro>, log: ProblemLog): void {
  const callee = macros.get(call.macro.text);
  if (!callee) log.report(problems.unknownMacro(call.macro, macros.keys()));
  else if (call.args.length < callee.arity) log.report(problems.missingArgument(call, callee));
  else checkSurplus(call, callee.arity, log);
}

/** A macro ignores surplus arguments, so `mexec(M, 0,5)` would quietly run no iteration. */
export function checkSurplus({ args, tightCommas, compact }: ArgumentList, arity: number, log: ProblemLog): void {
  const [comma] = tightCommas;
  if (comma && args.length > arity) log.report({ ...decimalComma(comma), severity: compact ? "warning" : "error" });
}
