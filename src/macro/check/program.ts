import type { SourceFile, Span } from "../../source/source-file.js";
import type { Clause, MacroCall, Statement } from "../syntax/tree.js";

/** A macro's definition, with what the checks learnt about it. */
export interface Macro {
  /** Its place among the file's macros, from 1. */
  readonly ordinal: number;
  readonly name: string;
  /** The span of its name in the definition. */
  readonly span: Span;
  readonly clauses: readonly Clause[];
  readonly rexec: Clause | undefined;
  readonly term: Clause | undefined;
  readonly last: Clause | undefined;
  /** The highest `$n` it reads. */
  readonly arity: number;
  readonly readsDownCounter: boolean;
  /** For each `_n`, by the start of its span, the clause that it reads. */
  readonly lineReads: ReadonlyMap<number, Clause>;
  readonly calls: readonly MacroCall[];
}

/** A file that has passed all checks: every name in it resolves, and no macro calls itself. */
export interface CheckedProgram {
  readonly file: SourceFile;
  readonly macros: ReadonlyMap<string, Macro>;
  readonly statements: readonly Statement[];
  /** The number of macros in the longest chain of calls. */
  readonly longestChain: number;
}

export function calleeOf(call: MacroCall, program: CheckedProgram): Macro {
  const callee = program.macros.get(call.macro.text);
  if (!callee) throw new Error(`The checks let through a call of an unknown macro, ${call.macro.text}.`);
  return callee;
}

/** Why a macro cannot run to a precision, if it cannot. */
export function precisionObstacle(macro: Macro): "down-counter" | "no-term" | undefined {
  if (macro.readsDownCounter) return "down-counter";
  return macro.rexec && !macro.term ? "no-term" : undefined;
}
