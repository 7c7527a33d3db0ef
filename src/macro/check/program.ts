import type { SourceFile, Span } from "../../source/source-file.js";
import {
  type Application,
  type Clause,
  type Contract,
  type Expression,
  type MacroCall,
  type Parameter,
  type Statement,
  type Value,
  type VariableDeclaration,
  valuesOf,
} from "../syntax/tree.js";

/** What a name means inside a macro. */
export interface Binding {
  readonly kind: "parameter" | "variable" | "array";
  /** Its place among the parameters, or else among the declarations, from 0. */
  readonly index: number;
  /** Where it is declared. */
  readonly span: Span;
}

/** A constant or a function. */
export interface Definition {
  readonly kind: "constant" | "function";
  /** Its place among the file's definitions, from 1. */
  readonly ordinal: number;
  readonly name: string;
  /** The span of its name. */
  readonly span: Span;
  /** The whole definition. */
  readonly extent: Span;
  readonly parameters: readonly Parameter[];
  readonly names: ReadonlyMap<string, Binding>;
  /** Undefined for a function that JavaScript supplies to a formula, and in a file with errors for what was unreadable. */
  readonly value: Expression | undefined;
  readonly isList: boolean;
}

/** A call is told from a name by its parentheses, so a function and a constant may share a name. */
export interface Definitions {
  readonly constants: ReadonlyMap<string, Definition>;
  readonly functions: ReadonlyMap<string, Definition>;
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
  /** Its variables and arrays. */
  readonly declarations: readonly VariableDeclaration[];
  /** Those among them that hold a number. */
  readonly variables: readonly VariableDeclaration[];
  readonly contracts: readonly Contract[];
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
  /** One call of each macro that it runs, itself or through functions and constants. */
  readonly calls: readonly MacroCall[];
  /** The operations that writing out its functions, constants and ranges adds to it. */
  readonly writtenOut: number;
  readonly hasRanges: boolean;
  /** One of the stored constants that it reads, if it reads any. */
  readonly storedConstant: Definition | undefined;
}

/** All that a file defines. */
export interface FileNames extends Definitions {
  readonly macros: ReadonlyMap<string, Macro>;
}

/** A file that has passed all checks: every name in it resolves, and no macro calls itself. */
export interface CheckedProgram extends FileNames {
  readonly file: SourceFile;
  readonly statements: readonly Statement[];
  /** The statements whose value is a list. */
  readonly listStatements: ReadonlySet<Statement>;
  /** The constants that are computed once and kept: lists, and what takes much work. The others are written out. */
  readonly storedConstants: ReadonlySet<Definition>;
  /** The number of macros in the longest chain of calls. */
  readonly longestChain: number;
}

/** Everything in a file that computes a value. */
export function allValuesOf(program: FileNames & Pick<CheckedProgram, "statements">): Value[] {
  const { macros, constants, functions, statements } = program;
  const others = [...constants.values(), ...functions.values(), ...statements];
  return [...[...macros.values()].flatMap(valuesOf), ...others.flatMap(({ value }) => value ?? [])];
}

export function calleeOf(call: MacroCall, program: CheckedProgram): Macro {
  const callee = program.macros.get(call.macro.text);
  if (!callee) throw new Error(`The checks let through a call of an unknown macro, ${call.macro.text}.`);
  return callee;
}

export function functionOf({ name }: Application, { functions }: Definitions): Definition {
  const definition = functions.get(name.text);
  if (!definition) throw new Error(`The checks let through a call of an unknown function, ${name.text}.`);
  return definition;
}

/** The argument, from 0, that a parameter's name or a `$n` stands for. */
export function argumentIndexOf(node: Value, macro: Pick<Macro, "names">): number | undefined {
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
