import type { SourceFile, Span } from "../../source/source-file.js";
import type { Clause, MacroCall, Parameter, Statement, Value, VariableDeclaration } from "../syntax/tree.js";

/** What a name means inside a macro. */
export interface Binding {
  readonly kind: "parameter" | "variable";
  /** Its place among those of its kind, from 0. */
  readonly index: number;
  /** Where it is declared. */
  readonly span: Span;
}

/** A macro's definition, with what the checks learnt about it. */
export interface Macro {
  /** Its place among the file's macros, from 1. */
  readonly ordinal: number;
  readonly name: string;
  /** The span of its name in the definition. */
  readonly span: Span;
  /** From `macro` through `end_macro`. */
  readonly extent: Span;
  /** Those that its head names. It may read further ones as `$n`. */
  readonly parameters: readonly Parameter[];
  readonly variables: readonly VariableDeclaration[];
  readonly names: ReadonlyMap<string, Binding>;
  /** Whether some of its declarations could not be read. Never so in a file without errors. */
  readonly hasLostNames: boolean;
  readonly clauses: readonly Clause[];
  readonly rexec: Clause | undefined;
  readonly term: Clause | undefined;
  readonly last: Clause | undefined;
  /** The arguments that a call must pass: all that it names, and up to the highest `$n` it reads. */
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
  /** The statements whose value is a list. */
  readonly listStatements: ReadonlySet<Statement>;
  /** The number of macros in the longest chain of calls. */
  readonly longestChain: number;
}

export function calleeOf(call: MacroCall, program: CheckedProgram): Macro {
  const callee = program.macros.get(call.macro.text);
  if (!callee) throw new Error(`The checks let through a call of an unknown macro, ${call.macro.text}.`);
  return callee;
}

/** The argument, from 0, that a parameter's name or a `$n` stands for. */
export function argumentIndexOf(node: Value, macro: Macro): number | undefined {
  if (node.kind === "symbol") return node.reading.of === "argument" ? node.reading.position - 1 : undefined;
  const binding = node.kind === "name" ? macro.names.get(node.text) : undefined;
  return binding?.kind === "parameter" ? binding.index : undefined;
}

export type PrecisionObstacle = "down-counter" | "no-term" | "still-state";

/** Why a macro cannot run to a precision, if it cannot. */
export function precisionObstacle(macro: Macro): PrecisionObstacle | undefined {
  if (macro.readsDownCounter) return "down-counter";
  if (macro.term) return undefined;
  if (macro.rexec) return "no-term";
  // Its state would seem to have converged at once, whatever its variables do.
  const steady = macro.clauses.filter(({ label }) => !label);
  return steady.length > 0 && steady.every(({ value }) => value.kind === "assignment") ? "still-state" : undefined;
}
